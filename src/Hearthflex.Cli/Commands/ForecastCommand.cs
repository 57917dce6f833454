using System.CommandLine;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Numerics;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Modelling;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ForecastCommand
{
    private const int MostBars = 16, BarWidth = 24;

    public static Command Create()
    {
        var start = new Option<string>("--start") { Description = "When the homes are told to stop", HelpName = "TIME", Required = true };
        var duration = new Option<string>("--duration") { Description = "For how long, such as 1h", HelpName = "DURATION", Required = true };
        var homes = new Option<string>("--homes") { Description = "Only these homes, one id a line", HelpName = "FILE" };
        var temperature = new Option<double?>("--temperature") { Description = "A steady °C in place of the stored weather", HelpName = "C" };
        var (flexibility, report) = (FlexibilityOption(), ReportFile.Option());
        var success = new Option<double?>("--success-rate") { Description = "The share of commands obeyed [default: 0.88]", HelpName = "SHARE" };
        var delay = new Option<string>("--delay") { Description = "How late homes follow, on average [default: 5m]", HelpName = "DURATION" };
        var model = new Option<ForecastModel?>("--model")
        {
            Description = "Ours, or that of Müller and Jansen as published [default: auto]",
            HelpName = "auto|paper",
            CustomParser = Parsers.Choice<ForecastModel>,
        };
        return new Verb("forecast", "Say what the homes can shed, and what rebound follows.", "forecast --start 2025-02-17T17:00 --duration 1h", Run)
        {
            start, duration, homes, temperature, flexibility, success, delay, model, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var from = Parsers.Time(run.Get(start)!, run.Zone);
            var request = new ForecastRequest(new Interval(from, from + Parsers.Duration(run.Get(duration)!)))
            {
                Model = run.Get(model) ?? ForecastModel.Auto,
                Flexibility = run.Get(flexibility) is { } level ? Flexibility.Parse(level) : null,
                Obedience = new Obedience(run.Get(success) ?? Obedience.Default.SuccessRate, run.Get(delay) switch
                {
                    null => Obedience.Default.Delay,
                    "0" or "0m" => Duration.Zero,
                    var text => Parsers.Duration(text),
                }),
            };
            var ids = run.Get(homes) is { } file ? Forecasts.ReadHomes(file) : null;
            var page = ReportFile.Given(run.Get(report));
            var (forecast, warnings) = Forecasts.Run(store, request, run.Get(temperature), run.Group, ids);
            page?.Write(ForecastPage.Of(forecast, warnings, request, isSteady: run.Get(temperature) is not null, run.Zone));
            warnings.ToList().ForEach(run.Warn);
            var result = new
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
            run.Print(result, console => Show(console, forecast, run.Zone), page);
        }
    }

    public static Option<string> FlexibilityOption() =>
        new("--flexibility") { Description = "low, medium, high or a number [default: each home's own]", HelpName = "LEVEL" };

    public static void ShowFigures(IAnsiConsole console, Forecast forecast)
    {
        void Line(string name, Estimate value, string unit) =>
            console.MarkupLine($"  {name,-15}[bold]{value.Mean,9:N1} {unit,-3}[/]  p10 to p90: {value.P10:N1} to {value.P90:N1}");

        var homes = forecast.Homes;
        Line("Reduction", forecast.ReductionKw, "kW");
        Line("Rebound peak", forecast.ReboundPeakKw, "kW");
        Line("Rebound energy", forecast.ReboundKwh, "kWh");
        console.WriteLine($"\nHomes taking part: {homes.Included:N0}. Left out: {homes.OverLimit:N0} over their comfort or contract limit, "
            + $"{homes.Unavailable:N0} unavailable, {homes.NotIdentified:N0} not identified.");
    }

    private static void Show(IAnsiConsole console, Forecast forecast, DateTimeZone zone)
    {
        var window = forecast.Window;
        console.WriteLine($"{window.Start.InZone(zone):uuuu-MM-dd HH:mm} to {window.End.InZone(zone):HH:mm} ({zone.Id}), "
            + $"{forecast.TemperatureC:F1} °C outdoors\n");
        ShowFigures(console, forecast);
        if (forecast.Curve.Any(point => point.ChangeKw.Mean != 0))
        {
            Chart(console, forecast.Curve, zone);
        }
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
            console.MarkupLine($"  {time.InZone(zone):HH:mm} {kw,9:N1} [blue]{(kw < 0 ? bar : ""),BarWidth}[/]│[darkorange]{(kw > 0 ? bar : "")}[/]");
        }
    }
}
