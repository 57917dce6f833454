using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

internal sealed record ForecastResult(Forecast Forecast, IReadOnlyList<string> Warnings);

/// <summary>Forecasts an event from the stored models and weather.</summary>
internal static class Forecasts
{
    /// <param name="temperatureC">A steady temperature in place of the stored weather.</param>
    public static ForecastResult Run(
        Store store, ForecastRequest request, double? temperatureC = null, string? group = null, IReadOnlyCollection<string>? ids = null)
    {
        if (request.Window.Duration > Duration.FromHours(24))
        {
            throw new InputException(
                $"An event of {request.Window.Duration.TotalHours} hours is too long. Give a --duration of at most 24h.");
        }

        var portfolio = new Portfolio(store, MethodOf(request.Model), group, ids);
        var forecast = Forecaster.Forecast(portfolio.During(request.Window, temperatureC), request);
        return new ForecastResult(forecast, Warnings(portfolio, forecast));
    }

    public static IdentificationMethod MethodOf(ForecastModel model) =>
        model == ForecastModel.Paper ? IdentificationMethod.Paper : IdentificationMethod.Auto;

    public static List<string> Warnings(Portfolio portfolio, Forecast forecast)
    {
        List<string> warnings = [.. portfolio.Warnings];
        if (forecast.Homes.Extrapolated > 0)
        {
            warnings.Add($"The forecast extrapolates: {forecast.TemperatureC:F1} °C is outside the range seen in "
                + $"{forecast.Homes.Extrapolated:N0} of {forecast.Homes.Included:N0} homes' readings.");
        }

        return warnings;
    }

    /// <summary>The ids in a file that has one a line.</summary>
    public static IReadOnlyCollection<string> ReadHomes(string path)
    {
        using var file = new TextFile(path);
        return file.Reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
