using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Forecasting;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Modelling;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ForecastCommand
{
    public static Command Create()
    {
        var options = new ForecastOptions();
        var report = ReportFile.Option();
        return new Verb(
            "forecast", "Say what the homes can shed, and what rebound follows.",
            "forecast --start 2025-02-17T17:00 --duration 1h", Run)
        {
            options.All, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var (request, temperatureC, ids) = options.Read(run);
            var page = ReportFile.Given(run.Get(report));
            var (forecast, warnings) = Forecasts.Run(store, request, temperatureC, run.Group, ids);
            page?.Write(ForecastPage.Of(
                forecast, run.Wording.Say(warnings), request, isSteady: temperatureC is not null, run.Zone));
            run.Warn(warnings);
            run.Print(ForecastOutput.Json(forecast, warnings), console => Show(console, forecast, run.Zone), page);
        }
    }

    private static void Show(IAnsiConsole console, Forecast forecast, DateTimeZone zone)
    {
        var window = forecast.Window;
        console.WriteLine($"{window.Start.InZone(zone):uuuu-MM-dd HH:mm} to {window.End.InZone(zone):HH:mm} ({zone.Id}), "
            + $"{forecast.TemperatureC:F1} °C outdoors\n");
        ForecastOutput.ShowFigures(console, forecast);
        if (forecast.Curve.Any(point => point.ChangeKw.Mean != 0))
        {
            ForecastOutput.Chart(console, forecast.Curve, zone);
        }
    }
}
