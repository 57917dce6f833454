namespace Hearthflex.Verification;

/// <summary>Baselines from earlier days of the same kind, weekday or weekend, that had no event at that time of day.</summary>
internal static class DayMatching
{
    private const double AdjustmentCap = 0.2;

    /// <summary>The mean of the highest days. The adjustment scales it to the three hours that end an hour before the origin.</summary>
    public static double[] HighestDays(Panel panel, int origin, BaselineKind kind)
    {
        var frame = panel.Frame;
        var days = LikeDays(frame, panel.QuietKw, origin).Take(kind.Days).ToList();
        var kept = (int)Math.Ceiling((double)days.Count * kind.Highest / kind.Days);
        var usual = Mean(frame, [.. days.OrderByDescending(frame.WindowMean).Take(kept)]);
        if (!kind.Adjusted)
        {
            return usual;
        }

        var before = Enumerable.Range(frame.Lead - frame.Steps(4), frame.Steps(3))
            .Select(i => (Usual: usual[i], Today: Frame.At(panel.QuietKw, origin - frame.Lead + i)))
            .Where(pair => !double.IsNaN(pair.Usual + pair.Today)).ToList();
        var usualKw = before.Sum(pair => pair.Usual);
        var factor = usualKw > 0 ? Math.Clamp(before.Sum(pair => pair.Today) / usualKw, 1 - AdjustmentCap, 1 + AdjustmentCap) : 1;
        return Array.ConvertAll(usual, kw => factor * kw);
    }

    /// <summary>The control group's load per home, plus the gap that the groups had at that time on ten like days.</summary>
    public static Func<int, double[]> DifferenceInDifferences(Panel panel)
    {
        var frame = panel.Frame;
        var control = Array.ConvertAll(panel.ControlKw!, kw => kw * panel.Measured.Count / panel.Control.Count);
        double[] gap = [.. panel.QuietKw.Zip(control, (treated, other) => treated - other)];
        return origin =>
            [.. Mean(frame, [.. LikeDays(frame, gap, origin).Take(10)]).Zip(frame.Curve(origin, i => control[i]), (a, b) => a + b)];
    }

    private static IEnumerable<double[]> LikeDays(Frame frame, double[] kw, int origin)
    {
        var start = origin + frame.Window.From;
        for (var days = 1; days <= Frame.HistoryDays; days++)
        {
            var then = frame.DaysBefore(start, days);
            if (then < 0 || frame.IsWeekend(then) != frame.IsWeekend(start))
            {
                continue;
            }

            var curve = frame.Curve(origin, i => BeforeOrigin(frame.DaysBefore(i, days)));
            if (!double.IsNaN(frame.WindowMean(curve)))
            {
                yield return curve;
            }
        }

        double BeforeOrigin(int index) => index < origin ? Frame.At(kw, index) : double.NaN;
    }

    private static double[] Mean(Frame frame, List<double[]> days) =>
        [.. Enumerable.Range(0, frame.Lead + frame.Length).Select(i => Frame.Mean([.. days.Select(day => day[i])], 0, days.Count))];
}
