using System.CommandLine;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Reports.Pages;
using Hearthflex.Reports.Sections;
using Hearthflex.Workflows;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class DemoCommand
{
    private const string OwnFiles = "hearthflex assess meter.csv --weather weather.csv --zone Europe/Zurich --report report.html";

    public static Command Create()
    {
        var homes = new Option<int?>("--homes") { Description = "How many homes to simulate [default: 300]", HelpName = "N" };
        var seed = new Option<int?>("--seed") { Description = "For the homes and the weather [default: 1]", HelpName = "N" };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the store and the report [default: demo]",
            HelpName = "DIR",
        };
        return new Verb(
            "demo", "Run the whole loop on simulated homes.", "demo --homes 300 --out demo", Run) { homes, seed, folder };

        void Run(Invocation run)
        {
            run.RefuseGroup("A simulation runs all its homes.");
            var (store, page) = FreeNames(run.Get(folder) ?? "demo", run.Get(SharedOptions.Store));
            var report = new ReportFile(page);
            _ = new OutputFile(store);
            var demo = run.WithProgress(
                "Running the loop on simulated homes",
                progress => Demo.Run(run.Get(homes) ?? 300, run.Get(seed) ?? 1, store, progress, run.Cancellation));
            report.Write(DemoPage.Of(demo, OwnFiles));
            var result = new
            {
                Simulated = true,
                demo.Scenario.Homes,
                demo.Readings,
                Identified = demo.Survey.Count(Identification.HomeStatus.Identified),
                Forecast = new { demo.Forecast.ReductionKw, demo.Forecast.ReboundPeakKw },
                Events = demo.Trials.Append(demo.Last).Select(one => VerifiedOutput.Json(one)),
                Learnt = new { demo.Calibration.SuccessRate, demo.Calibration.DelayMinutes },
                Truth = new { Event = demo.Truth.Event.Id, demo.Truth.ReductionKw, demo.Truth.ReboundPeakKw },
                Store = Path.GetFullPath(store),
                Report = report.FullPath,
            };
            run.Print(result, console => Show(console, demo, store, report));
        }
    }

    /// <summary>Names that no file has, so that the demo never replaces anything.</summary>
    private static (string Store, string Report) FreeNames(string folder, string? store)
    {
        if (store is not null && Storage.Engines.Database.IsUrl(store))
        {
            throw new InputException(
                "The demo makes a SQLite file. Give --store a new file name, and then use 'hearthflex store copy'.");
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The folder '{folder}' cannot be made. Give --out a folder that you may write to.", error);
        }

        if (store is not null && (Path.Exists(store) || string.IsNullOrWhiteSpace(store)))
        {
            throw new InputException(
                $"The demo makes a store of its own, and '{store}' is no new name. Give another --store, or none.");
        }

        return Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? "" : $"-{n}")
            .Select(suffix =>
                (Store: store ?? Path.Combine(folder, $"demo{suffix}.db"), Report: Path.Combine(folder, $"report{suffix}.html")))
            .First(names => !Path.Exists(names.Store) && !Path.Exists(names.Report));
    }

    private static void Show(IAnsiConsole console, DemoResult demo, string store, ReportFile report)
    {
        console.MarkupLine($"[bold]{Terminal.Escape(DemoWords.Notice)}[/]\n");
        var steps = new Grid().AddColumn(new GridColumn().NoWrap())
            .AddColumn(new GridColumn { Width = Math.Clamp(console.Profile.Width - 12, 20, 88) });
        foreach (var (step, text) in DemoWords.Steps(demo))
        {
            steps.AddRow($"[bold]{step}[/]", Terminal.Escape(text.Replace('\u00A0', ' ')));
        }

        console.Write(steps);
        console.WriteLine(Terminal.Printable($"\nReport: {report.FullPath}\nStore:  {Path.GetFullPath(store)}"));
        console.WriteLine("\nNow your own homes, from files with the columns home,time,kwh and time,temperature_c:");
        console.MarkupLine($"  [bold]{OwnFiles}[/]");
    }
}
