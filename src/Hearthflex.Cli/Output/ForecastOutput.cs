using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>A forecast in the terminal and as JSON.</summary>
internal static class ForecastOutput
{
    private const int MostBars = 16, BarWidth = 24;

    public static object Json(Forecast forecast, IReadOnlyList<Problem> warnings) => new
    {
        forecast.Window.Start,
        forecast.Window.End,
        forecast.Model,
        forecast.TemperatureC,
        forecast.ReductionKw,
        forecast.ReboundPeakKw,
        forecast.ReboundKwh,
        Counts = forecast.Homes,
        Warnings = warnings,
        forecast.Curve,
    };

    public static void ShowFigures(IAnsiConsole console, Forecast forecast)
    {
        string Text(double value) => Rounded(value, forecast.ReductionKw.Mean);
        void Line(string name, Estimate value, string unit) =>
            console.MarkupLine(
                $"  {name,-15}[bold]{Text(value.Mean),9} {unit,-3}[/]  p10 to p90: {Text(value.P10)} to {Text(value.P90)}");

        var homes = forecast.Homes;
        Line("Reduction", forecast.ReductionKw, "kW");
        Line("Rebound peak", forecast.ReboundPeakKw, "kW");
        Line("Rebound energy", forecast.ReboundKwh, "kWh");
        var models = homes.Thermal > 0
            ? $" ({homes.Thermal:N0} by a thermal model, {homes.Included - homes.Thermal:N0} by their meter's)" : "";
        console.WriteLine(
            $"\nHomes taking part: {homes.Included:N0}{models}. Left out: {homes.OverLimit:N0} that cannot pause this long, "
            + $"{homes.Unavailable:N0} unavailable, {homes.NotIdentified:N0} not identified.");
    }

    public static void Chart(IAnsiConsole console, IReadOnlyList<CurvePoint> curve, DateTimeZone zone)
    {
        var quarters = (int)Math.Ceiling(curve.Count / 3.0 / MostBars);
        var bars = curve.Chunk(3 * quarters)
            .Select(points => (points[0].Time, Kw: points.Average(point => point.ChangeKw.Mean))).ToList();
        var largestKw = bars.Max(bar => Math.Abs(bar.Kw));
        console.WriteLine($"\nChange of consumption in kW, as means of {15 * quarters} minutes");
        foreach (var (time, kw) in bars)
        {
            var bar = new string('█', (int)Math.Round(BarWidth * Math.Abs(kw) / largestKw));
            console.MarkupLine($"  {time.InZone(zone):HH:mm} {Rounded(kw, largestKw),9} "
                + $"[blue]{(kw < 0 ? bar : ""),BarWidth}[/]│[darkorange]{(kw > 0 ? bar : "")}[/]");
        }
    }

    /// <summary>With three decimals where one would hide the whole effect, and never as minus zero.</summary>
    private static string Rounded(double value, double scaleKw)
    {
        var decimals = Math.Abs(scaleKw) is > 0 and < 1 ? 3 : 1;
        return (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", null);
    }
}
