using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Modelling;

internal sealed record ForecastResult(Forecast Forecast, IReadOnlyList<Problem> Warnings);

/// <summary>Forecasts an event from the stored models and weather.</summary>
internal static class Forecasts
{
    /// <param name="temperatureC">A steady temperature in place of the stored weather.</param>
    public static ForecastResult Run(
        Store store, ForecastRequest request, double? temperatureC = null, string? group = null,
        IReadOnlyCollection<string>? ids = null)
    {
        request.CheckedWindow();
        return Run(store, Load(store, request.Model, group, ids), request, temperatureC);
    }

    public static Portfolio Load(Store store, ForecastModel model, string? group, IReadOnlyCollection<string>? ids = null) =>
        new(store, MethodOf(model), group, ids, needsModels: model != ForecastModel.Portfolio);

    public static ForecastResult Run(Store store, Portfolio portfolio, ForecastRequest request, double? temperatureC)
    {
        request.CheckedWindow();
        var homes = portfolio.During(request.Window, temperatureC);
        var forecast = request.Model == ForecastModel.Portfolio
            ? PortfolioForecast.Of(homes, request, StoredCalibration.Of(store))
            : Forecaster.Forecast(StoredCalibration.Apply(store, homes, request), request);
        var warnings = Warnings(portfolio, forecast);
        if (request.IsWhatIf && homes.Any(home => home.Home.Locks.Count > 0))
        {
            warnings.Add("At so large a flexibility, the forecast counts homes whatever room their standing locks leave. "
                + "Plans do not.");
        }

        if (portfolio.HasDevices && homes.Count(home => home.Home.Device is null) is > 0 and var lacking)
        {
            warnings.Add(
                $"The forecast counts homes whether or not they can be reached. "
                + $"{lacking:N0} have no device, and plans leave them out.");
        }

        return new ForecastResult(forecast, warnings);
    }

    public static IdentificationMethod MethodOf(ForecastModel model) =>
        model == ForecastModel.Paper ? IdentificationMethod.Paper : IdentificationMethod.Auto;

    public static List<Problem> Warnings(Portfolio portfolio, Forecast forecast)
    {
        List<Problem> warnings = [.. portfolio.Warnings, .. LockWarnings(portfolio, forecast.Window)];
        if (forecast.Homes.Extrapolated > 0)
        {
            warnings.Add($"The forecast extrapolates: {forecast.TemperatureC:F1} °C is outside the range seen in "
                + (forecast.Model == ForecastModel.Portfolio
                    ? "past events."
                    : $"{forecast.Homes.Extrapolated:N0} of {forecast.Homes.Included:N0} homes' readings."));
        }

        return warnings;
    }

    public static IEnumerable<Problem> LockWarnings(Portfolio portfolio, Interval window)
    {
        var identified = portfolio.Homes.Where(pair => pair.Model.Status == HomeStatus.Identified);
        var locked = identified.Where(pair => pair.Home.Locks.Count > 0)
            .Select(pair => new ComfortContract(pair.Home, DateTimeZoneProviders.Tzdb[pair.Model.Zone]));
        List<Problem> warnings = [.. LockNotes.Of(locked, window).Select(note => (Problem)$"{note}")];

        if (portfolio.MayBeLocked(window) is { Count: > 0 } some)
        {
            warnings.Add("Other homes are locked during or just before these hours, and readings do not show every lock. "
                + "A plan could pause these homes in a lock or straight after it, so give their hours, or none, as lock_hours "
                + $"in a homes file: {Import.Some(some)}.");
        }

        return warnings;
    }

    /// <summary>The ids in a file that has one a line.</summary>
    public static IReadOnlyCollection<string> ReadHomes(string path)
    {
        using var file = new TextFile(path);
        return file.Reader.ReadToEnd()
            .Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
