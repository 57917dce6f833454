using System.CommandLine;
using Hearthflex.Buildings;
using Hearthflex.Formats;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows;
using Hearthflex.Workflows.Offering;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class SimulateBuildingsCommand
{
    public static Command Create()
    {
        var homes = new Option<int?>("--homes") { Description = "How many [default: 100]", HelpName = "N" };
        var seed = new Option<int?>("--seed") { Description = "The same seed gives the same houses [default: 1]", HelpName = "N" };
        var type = new Option<string>(
            "--type")
        { Description = "One type alone [default: a mix]", HelpName = string.Join('|', BuildingStock.TypeNames) };
        var output = new Option<string>("--out") { Description = "The JSON file", HelpName = "FILE", Required = true };
        return new Verb("buildings", "Write a stock of houses for schedule and offers.",
            "simulate buildings --homes 100 --seed 1 --out houses.json", Run)
        {
            homes, seed, type, output,
        };

        void Run(Invocation run)
        {
            SimulateCommand.RefuseGroup(run);
            var (count, path) = (run.Get(homes) ?? 100, run.Get(output)!);
            if (count is < 1 or > 100_000)
            {
                throw new InputException($"--homes {count} is out of range. Give 1 to 100,000.");
            }

            Export.RefuseStore(path);
            new OutputFile(path).Write(
                BuildingsFile.Write(Enumerable.Range(0, count).Select(i => BuildingStock.Make(run.Get(seed) ?? 1, i, run.Get(type)))));
            run.Print(new { Simulated = true, Homes = count, File = path },
                console => console.WriteLine($"Wrote {count:N0} simulated houses to {Terminal.Printable(path)}."));
        }
    }

    /// <summary>What 'simulate event' does with an event that activates an offer.</summary>
    public static void Play(Invocation run, Activation activation, string? file, bool imports, ReportFile? page)
    {
        var played = new PlayActivation(run.OpenStore(), activation);
        var (curve, window, driftK) = (played.Curve(), played.Event.Window, played.LargestDriftK());
        var readings = file is null && !imports ? 0 : played.Record(file, imports, run.Cancellation);
        var changeKw = curve.Where(point => window.Contains(point.Time)).Average(point => point.ChangeKw);
        page?.Write(OffersPage.Played(activation, curve, run.Zone));
        var result = new
        {
            Simulated = true,
            activation.Event,
            window.Start,
            window.End,
            OfferedKw = activation.AmplitudeKw,
            ReductionKw = -changeKw,
            LargestDriftK = driftK,
            File = file,
            Readings = readings,
            Imported = imports,
            Curve = curve.Select(point => new { point.Time, point.ChangeKw }),
        };
        run.Print(
            result,
            console =>
            {
                console.WriteLine(
                    $"Event {activation.Event} offered {activation.AmplitudeKw:N1} kW. All figures are simulated, not measured.\n");
                curve.ForEach(point => console.WriteLine($"  {point.Time.InZone(run.Zone):HH:mm} {point.ChangeKw,9:+0.0;−0.0;0.0} kW"));
                console.WriteLine(
                    $"\nNo room goes more than {driftK:F2} K beyond its limits.{(readings > 0 ? $" Recorded {readings:N0} readings." : "")}");
            },
            page);
    }
}
