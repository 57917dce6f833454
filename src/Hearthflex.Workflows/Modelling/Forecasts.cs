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

        var method = request.Model == ForecastModel.Paper ? IdentificationMethod.Paper : IdentificationMethod.Auto;
        var portfolio = new Portfolio(store, method, group, ids);
        var forecast = Forecaster.Forecast(portfolio.During(request.Window, temperatureC), request);
        List<string> warnings = [.. portfolio.Warnings];
        if (forecast.Homes.Extrapolated > 0)
        {
            warnings.Add($"The forecast extrapolates: {forecast.TemperatureC:F1} °C is outside the range seen in "
                + $"{forecast.Homes.Extrapolated:N0} of {forecast.Homes.Included:N0} homes' readings.");
        }

        return new ForecastResult(forecast, warnings);
    }

    /// <summary>The ids in a file that has one a line.</summary>
    public static IReadOnlyCollection<string> ReadHomes(string path)
    {
        using var file = new TextFile(path);
        return file.Reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
