using System.CommandLine;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Reports.Pages;
using Hearthflex.Reports.Sections;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Offering;
using Hearthflex.Workflows.Simulating;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class SimulateEventCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("EVENT") { Description = "The id of a stored event" };
        var portfolio =
            new Option<string>(
                "--portfolio")
            { Description = "The simulation's folder [default: the store's own]", HelpName = "DIR" };
        var meter = new Option<string>("--out") { Description = "Write the meter file with the event in it", HelpName = "FILE" };
        var import = new Option<bool>("--import") { Description = "Import those readings into the store" };
        var report = ReportFile.Option();
        return new Verb(
            "event", "Play a stored event on simulated homes, beside a twin without it.",
            "simulate event trial --portfolio sim", Run)
        {
            id, portfolio, meter, import, report,
        };

        void Run(Invocation run)
        {
            run.RefuseGroup("A simulation runs all its homes.");
            var page = ReportFile.Given(run.Get(report));
            var file = run.Get(meter);
            var imports = run.Get(import);
            if (Activation.Find(run.OpenStore(), run.Get(id)!) is { } activation)
            {
                SimulateActivation.Play(run, activation, file, imports, page);
                return;
            }

            var simulation =
                new SimulateEvent(run.OpenStore(), run.Get(id)!, run.Get(portfolio) is { } folder ? Scenario.Read(folder) : null);
            var played = simulation.Play();
            var readings = file is null && !imports
                ? 0
                : run.WithProgress("Recording", progress => simulation.Record(file, imports, progress, run.Cancellation));
            page?.Write(PlayedEventPage.Of(played, run.Zone));
            var result = new
            {
                Simulated = true,
                Event = played.Event.Id,
                played.Event.Window.Start,
                played.Event.Window.End,
                EarlierEvents = played.Earlier,
                played.ReductionKw,
                played.ReboundPeakKw,
                played.ReboundPeak15MinKw,
                played.ReboundKwh,
                Forecast = played.Forecast is { } forecast
                    ? new { forecast.ReductionKw, forecast.ReboundPeakKw, forecast.ReboundKwh } : null,
                Commanded = played.Homes.Count,
                Responded = played.Homes.Count(home => home.Responded),
                Kinds = played.Kinds(),
                BeyondAllowance = played.Homes.Where(home => home.Beyond),
                File = file,
                Readings = readings,
                Imported = imports,
                Curve = played.Curve(),
            };
            run.Print(result, console =>
            {
                Show(console, played, run.Zone);
                if (readings > 0)
                {
                    var places = new[] { file, imports ? "the store" : null }.OfType<string>();
                    console.WriteLine(
                        Terminal.Printable($"\n{readings:N0} simulated readings are in {string.Join(" and in ", places)}."));
                }
            }, page);
        }
    }

    private static void Show(IAnsiConsole console, PlayedEvent played, DateTimeZone zone)
    {
        var window = played.Event.Window;
        var after = played.Earlier.Count == 0 ? "" : $", after {Import.Some(played.Earlier)}";
        console.WriteLine(Terminal.Printable($"Event {played.Event.Id}, {window.Start.InZone(zone):uuuu-MM-dd HH:mm} to "
            + $"{window.End.InZone(zone):HH:mm} ({zone.Id}){after}"));
        console.WriteLine("All figures are simulated, not measured.\n");
        foreach (var figure in played.Figures())
        {
            var expected = figure.Forecast is { } value ? $"  forecast {value.Mean:N1} ({value.P10:N1} to {value.P90:N1})" : "";
            var error = double.IsFinite(figure.Error) ? $", {100 * figure.Error:+0;-0;0} %" : "";
            console.MarkupLine($"  {figure.Figure,-21}[bold]{figure.Truth,9:N1} {figure.Unit,-3}[/]{expected}{error}");
        }

        console.WriteLine($"\n{PlayedEventParts.Comfort(played)}");
        foreach (var kind in played.Kinds())
        {
            console.WriteLine($"  {PlayedEventParts.Name(kind.Kind),-21}{kind.Homes,6:N0}  mean {kind.MeanDriftK:F2} K, "
                + $"largest {kind.LargestDriftK:F2} K, {kind.Beyond:N0} beyond");
        }

        foreach (var home in played.Homes.Where(home => home.Beyond).OrderByDescending(
            home => home.DriftK - home.AllowedK).Take(5))
        {
            console.WriteLine($"  {home.Home} drifted {home.DriftK:F2} K, with {home.AllowedK:F2} K allowed");
        }

        // From the start on, so that the bars are those of the plan's chart.
        var curve = played.Curve().Where(point => point.Time >= window.Start).ToList();
        if (curve.Any(point => point.ChangeKw != 0))
        {
            ForecastOutput.Chart(console,
                [.. curve.Select(
                    point => new Forecasting.CurvePoint(point.Time, Numerics.Estimate.Normal(point.ChangeKw, 0)))], zone);
        }
    }
}
