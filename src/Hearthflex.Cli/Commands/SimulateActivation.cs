using Hearthflex.Cli.Shell;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Offering;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

/// <summary>What 'simulate event' does with an event that activates an offer.</summary>
internal static class SimulateActivation
{
    public static void Play(Invocation run, Activation activation, string? file, bool imports, ReportFile? page)
    {
        var played = new PlayActivation(run.OpenStore(), activation);
        var curve = played.Curve();
        var window = played.Event.Window;
        var driftK = played.LargestDriftK();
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
        run.Print(result, Show, page);

        void Show(IAnsiConsole console)
        {
            console.WriteLine(
                $"Event {activation.Event} offered {activation.AmplitudeKw:N1} kW. All figures are simulated, not measured.\n");
            curve.ForEach(
                point => console.WriteLine($"  {point.Time.InZone(run.Zone):HH:mm} {point.ChangeKw,9:+0.0;−0.0;0.0} kW"));
            var recorded = readings > 0 ? $" Recorded {readings:N0} readings." : "";
            console.WriteLine($"\nNo room goes more than {driftK:F2} K beyond its limits.{recorded}");
        }
    }
}
