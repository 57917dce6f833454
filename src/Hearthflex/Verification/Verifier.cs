using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Verification;

/// <summary>Measures what an event delivered. It uses no reading from after the event's recovery.</summary>
internal static class Verifier
{
    private static readonly Duration FiveMinutes = Duration.FromMinutes(5), QuarterHour = Duration.FromMinutes(15);

    /// <param name="events">Every other event; this one and cancelled ones may be among them.</param>
    /// <param name="homes">Every home of the portfolio: the control group of an event that names none.</param>
    public static Verified Verify(
        FlexEvent flexEvent, IEnumerable<FlexEvent> events, IEnumerable<string> homes, ReadMeter read,
        Climate? climate, DateTimeZone zone, BaselineKind kind, IReadOnlySet<LocalDate>? holidays = null) =>
        Verify(new Panel(flexEvent, events, homes, read, zone, holidays), climate, kind);

    /// <summary>For several baselines from one reading of the meters.</summary>
    public static Verified Verify(Panel panel, Climate? climate, BaselineKind kind)
    {
        var grid = panel.BaselineGrid;
        var flexEvent = panel.Event;
        var window = panel.Event.Window;
        var baseline = Baseline.Of(panel, climate, kind);
        var measured = grid.Curve(grid.Origin, i => panel.MeasuredKw[i]);
        double[] change = [.. measured.Zip(baseline.Kw, (kw, usual) => kw - usual)];
        var recovery = CutRecovery(panel, change);
        var complete = recovery.End + grid.Step > BaselineGrid.Reach(flexEvent).End;
        var sign = flexEvent.Direction == Direction.Increase ? -1 : 1;

        // Each placebo's error, added and taken away, shows how far the figure could be off.
        var changeKw = grid.Series(change);
        List<TimeSeries> shaken =
        [
            .. baseline.Errors.Select(errors => FillGaps(errors, baseline.Errors)).SelectMany(errors => new[]
            {
                grid.Series([.. change.Zip(errors, (kw, error) => kw + error)]),
                grid.Series([.. change.Zip(errors, (kw, error) => kw - error)]),
            }),
        ];
        Estimate Figure(Func<TimeSeries, double> figure)
        {
            var value = figure(changeKw);
            var residuals = shaken.ConvertAll(curve => figure(curve) - value);
            double Residual(double share) => residuals.QuantileCustom(share, QuantileDefinition.R6);
            return new Estimate(value, value - Math.Max(0, Residual(0.9)), value - Math.Min(0, Residual(0.1)));
        }

        Peaks PeaksAt(Duration step) => new(
            step,
            Figure(curve => Means(curve, window, step, -sign).Max()),
            Figure(curve => Means(curve, recovery, step, sign).Append(0).Max()).AtLeast(0));

        var reduction = Figure(curve => -curve.Mean(window));
        var measuredKw = grid.Series(measured).Mean(window);
        var preparation = new Interval(Instant.Min(flexEvent.PrepareFrom ?? window.Start, window.Start), window.Start);
        var quarter = Duration.Max(grid.Step, QuarterHour);
        return new Verified
        {
            Event = flexEvent,
            Baseline = kind,
            Parts = baseline.Parts,
            Placebos = baseline.Errors.Count,
            BaselineKw = new(measuredKw + reduction.Mean, measuredKw + reduction.P10, measuredKw + reduction.P90),
            ReductionKw = reduction,
            ShareOfLoad = measuredKw + reduction.P10 > 0
                ? Figure(curve => -sign * curve.Mean(window) / (measuredKw - curve.Mean(window))) : null,
            PreheatKwh = double.IsNaN(changeKw.Mean(preparation)) ? null : Figure(curve => Kwh(curve, preparation)),
            AtMeter = PeaksAt(Duration.Max(grid.Step, FiveMinutes)),
            AtQuarterHour = PeaksAt(quarter),
            ReboundKwh = Figure(curve => sign * Kwh(curve, recovery)),
            ReboundMinutes = Figure(curve => quarter.TotalMinutes * StepsOfRebound(Means(curve, recovery, quarter, sign)))
                .AtLeast(0),
            Recovery = recovery,
            RecoveryIsComplete = complete,
            MeasuredCurveKw = grid.Series(measured),
            BaselineCurveKw = grid.Series(baseline.Kw),
            ChangeKw = changeKw,
            ScaledControlKw = panel.ControlKw is null ? null : grid.Series(PaperBaseline.ScaledControl(panel, grid.Origin)),
            MeasuredHomes = panel.Measured,
            LeftOutHomes = panel.LeftOut,
            ControlHomes = panel.Control,
            Warnings = [.. Warnings(panel, complete ? null : recovery, baseline.Errors.Count)],
        };
    }

    /// <summary>
    /// The recovery up to the first gap or the next event. What follows is blanked in <paramref name="change"/>.
    /// </summary>
    private static Interval CutRecovery(Panel panel, double[] change)
    {
        var grid = panel.BaselineGrid;
        var next = panel.NextEvent();
        var until = grid.Window.Until;
        while (until < grid.Length && !double.IsNaN(change[grid.Lead + until]) && grid.TimeAt(grid.Origin + until + 1) <= next)
        {
            until++;
        }

        change.AsSpan(grid.Lead + until).Fill(double.NaN);
        return new Interval(panel.Event.Window.End, grid.TimeAt(grid.Origin + until));
    }

    /// <summary>Where a placebo runs into an event or a gap, it borrows the errors of those that follow it in the list.</summary>
    private static double[] FillGaps(double[] errors, List<double[]> all) =>
    [
        .. errors.Select((error, i) => !double.IsNaN(error)
            ? error
            : all.Skip(all.IndexOf(errors)).Concat(all).Select(other => other[i]).FirstOrDefault(double.IsFinite)),
    ];

    private static double Kwh(TimeSeries kw, Interval span) =>
        span.Duration > Duration.Zero ? kw.Mean(span) * span.Duration.TotalHours : 0;

    private static double[] Means(TimeSeries kw, Interval span, Duration step, int sign) =>
        span.Duration > Duration.Zero && span.Duration < step
        ? [sign * kw.Mean(span)]
        : [.. kw.Resample(span.Start, step, (int)(span.Duration / step)).Values.ToArray().Select(mean => (double)sign * mean)];

    private static int StepsOfRebound(double[] kw)
    {
        var peak = kw.Append(0).Max();
        var over = peak > 0 ? Array.FindIndex(kw, Array.IndexOf(kw, peak), value => value <= peak / 10) : 0;
        return over < 0 ? kw.Length : over;
    }

    private static IEnumerable<string> Warnings(Panel panel, Interval? partialRecovery, int placebos)
    {
        var grid = panel.BaselineGrid;
        var window = panel.Event.Window;
        if (panel.LeftOut.Count > 0)
        {
            yield return $"Left out for lack of readings during or before the event: {panel.LeftOut.Count} of "
                + $"{panel.LeftOut.Count + panel.Measured.Count} homes. What they delivered is not counted.";
        }

        if (partialRecovery is { } recovery)
        {
            yield return recovery.Duration > Duration.Zero
                ? $"The rebound covers only {recovery.Duration.TotalMinutes:F0} minutes: "
                    + "then the readings stop or another event begins."
                : "The rebound could not be measured: as the event ends, the readings stop or another event begins.";
        }

        if (panel.IsDisturbed(window))
        {
            yield return "Another event or its rebound reaches into this one, and the figures include its effect.";
        }

        if (grid.Step * (grid.Window.Until - grid.Window.From) != window.Duration)
        {
            yield return $"The event starts or ends within a {grid.Step.TotalMinutes:F0}-minute meter interval, "
                + "which understates its effect.";
        }

        if (placebos < 20)
        {
            yield return $"The intervals are rough: the history has only {placebos} spans without an event "
                + "to test the baseline on.";
        }
    }
}
