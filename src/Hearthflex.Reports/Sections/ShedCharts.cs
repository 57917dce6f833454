using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Reports.Charts;
using Hearthflex.Thermal;

namespace Hearthflex.Reports.Sections;

/// <summary>Setpoint events, one or the grid of Kara et al. (2014), figures 6 to 10.</summary>
internal static class ShedCharts
{
    private static readonly Tone[] Tones = [Tone.Muted, Tone.Ink, Tone.Main, Tone.Rebound];

    public static Chart Power(ShedResult result, ShedRequest request, DateTimeZone zone) => new(
        "Power of the appliances", Axis.Time(zone) with { ClockOnly = true }, new Axis("Power", "kW"),
        [
            new Shade("Preparing", request.PrepareK > 0 ? [(Axis.At(request.FirstCommand), Axis.At(request.Window.Start))] : []),
            new Shade("Setpoints moved", [(Axis.At(request.Window.Start), Axis.At(request.Window.End))]) { Tone = Tone.Muted },
            Baseline(result),
            PowerLine("With the event", result, point => point.EventKw),
        ]);

    public static Chart Duration(ShedResult result) => Durations("How long homes stay off", [DurationLine("", result)]);

    /// <summary>Of a case's longest events.</summary>
    public static Chart Duration(string title, IEnumerable<StudyRun> runs) => Durations(
        title, [.. runs.Where(run => run.Hours == 4)
            .Select((run, i) => DurationLine(ThermalWords.Scenario(run), run.Result) with { Tone = Tones[i] })]);

    /// <summary>Of one case and scenario.</summary>
    public static Chart Power(string title, IReadOnlyList<StudyRun> runs, DateTimeZone zone) => new(
        title, Axis.Time(zone) with { ClockOnly = true }, new Axis("Power", "kW"),
        [Baseline(runs[0].Result),
            .. runs.Select(
                (run, i) => PowerLine($"{run.Hours} h", run.Result, point => point.EventKw) with { Tone = Tones[i] })]);

    public static Chart ByLength(string title, IEnumerable<StudyRun> runs, Axis axis, Func<ShedResult, double> figure) => new(
        title, new Axis("Length of the event", "h") { TickStep = 1 }, axis,
        [.. runs.GroupBy(ThermalWords.Scenario).Select((scenario, i) =>
            new Bars(scenario.Key, [.. scenario.Select(run => (double)run.Hours)],
                [.. scenario.Select(run => figure(run.Result))]) { Tone = Tones[i] })]);

    private static Chart Durations(string title, Layer[] lines) =>
        new(title, new Axis("From the command", "min"), new Axis("Homes running again", "%"), lines);

    private static Line DurationLine(string name, ShedResult result) =>
        new(name, [.. result.ShedDuration.Select(point => (double)point.Minutes)],
            [.. result.ShedDuration.Select(point => 100 * point.Share)]);

    private static Line Baseline(ShedResult result) =>
        PowerLine("No event", result, point => point.BaselineKw) with { Tone = Tone.Ink, Dashed = true };

    private static Line PowerLine(string name, ShedResult result, Func<PowerPoint, double> kw) =>
        new(name, [.. result.Power.Select(point => Axis.At(point.Time + Telemetry.StepLength / 2))],
            [.. result.Power.Select(kw)]);
}
