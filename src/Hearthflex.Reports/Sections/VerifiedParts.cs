using Hearthflex.Reports.Charts;
using Hearthflex.Reports.Parts;
using Hearthflex.Series;
using Hearthflex.Workflows.Verifying;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

/// <summary><see cref="Load"/> above <see cref="Change"/> is figure 8 of Müller and Jansen (2018).</summary>
internal static class VerifiedParts
{
    public static Chart Load(VerifiedEvent one, DateTimeZone zone)
    {
        var result = one.Result;
        Layer[] control = result.ScaledControlKw is { } kw
            ? [Curve("Control group, scaled", kw, one) with { Tone = Tone.Rebound }] : [];
        return new Chart("Consumption and its baseline", Axis.Time(zone) with { ClockOnly = true }, new("Power", "kW"),
        [
            Window(one), .. control, Curve("Measured", result.MeasuredCurveKw, one),
            Curve("Baseline", result.BaselineCurveKw, one) with { Dashed = true, Tone = Tone.Ink },
        ])
        {
            Note =
                $"The total of {Count(result.MeasuredHomes.Count, "home")}, as means of {Length(result.MeasuredCurveKw.Step)}.",
        };
    }

    public static Chart Change(VerifiedEvent one, DateTimeZone zone)
    {
        var result = one.Result;
        var window = one.Result.Event.Window;
        var forecast = one.Details.Plan is { } plan
            ? ForecastCharts.Curve(plan.Forecast, zone).Layers.Where(layer => layer is not Shade)
                .Select(layer => layer with { Tone = Tone.Rebound })
            : [];
        var mean = new Line(
            "Mean over the event", [Axis.At(window.Start), Axis.At(window.End)],
            [-result.ReductionKw.Mean, -result.ReductionKw.Mean]);
        return new Chart("Change from the baseline", Axis.Time(zone) with { ClockOnly = true }, new("Change", "kW"),
            [Window(one), .. forecast, Curve("Measured", result.ChangeKw, one), mean with { Dashed = true, Tone = Tone.Ink }])
        {
            Note = "Measured less baseline. Before the event it shows how far the baseline is off, and any pre-heating.",
        };
    }

    public static DataTable Events(IEnumerable<VerifiedEvent> events, DateTimeZone zone) => new(
        "events",
        [
            new("Event"), new("Start"), new("Revision", null, 0), new("Homes", null, 0), new("Baseline", "kW", 1),
            new("Reduction", "kW", 1),
            new("p10", "kW", 1), new("p90", "kW", 1), new("Rebound peak", "kW", 1), new("Forecast error", "%", 0),
        ],
        [
            .. events.Select(one => new Row(
            [
                one.Id, Time(one.Result.Event.Window.Start, zone), one.Revision, one.Result.MeasuredHomes.Count,
                one.Result.BaselineKw.Mean,
                one.Result.ReductionKw.Mean, one.Result.ReductionKw.P10, one.Result.ReductionKw.P90,
                one.Result.IfMeasured(one.Result.ReboundPeakKw)?.Mean, 100 * one.ReductionError,
            ])),
        ]);

    public static DataTable Settlement(IEnumerable<VerifiedEvent> events, DateTimeZone zone) => new(
        "settlement",
        [
            new("Event"), new("From"), new("Phase"), new("Revision", null, 0), new("Baseline", "kW", 1), new("Measured", "kW", 1),
            new("Delivered", "kW", 1), new("Delivered", "kWh", 1), new("Promised", "kW", 1),
        ],
        [
            .. events.SelectMany(one => one.Settlement(), (one, period) => new Row(
            [
                one.Id, Time(period.Start, zone), period.Phase, one.Revision, period.BaselineKw, period.MeasuredKw,
                period.DeliveredKw, period.DeliveredKwh, period.PromisedKw,
            ])),
        ]);

    private static string Time(Instant time, DateTimeZone zone) => $"{time.InZone(zone):uuuu-MM-dd HH:mm}";

    private static Shade Window(VerifiedEvent one) =>
        new("Event", [(Axis.At(one.Result.Event.Window.Start), Axis.At(one.Result.Event.Window.End))]) { Tone = Tone.Muted };

    /// <summary>From two hours before the event or its preparation, each mean in the middle of its interval.</summary>
    private static Line Curve(string name, TimeSeries kw, VerifiedEvent one)
    {
        var shown = kw.Slice(
            new Interval((one.Result.Event.PrepareFrom ?? one.Result.Event.Window.Start) - Duration.FromHours(2), null));
        var steps = Enumerable.Range(0, shown.Count);
        return new Line(
            name, [.. steps.Select(i => Axis.At(shown.TimeAt(i) + shown.Step / 2))], [.. steps.Select(i => (double)shown[i])]);
    }
}
