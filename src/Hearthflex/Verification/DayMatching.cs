namespace Hearthflex.Verification;

/// <summary>Baselines from earlier days of the same kind, weekday or weekend, that had no event at that time of day.</summary>
internal static class DayMatching
{
    private const double AdjustmentCap = 0.2;

    /// <summary>The mean of the highest days. The adjustment scales it to the three hours that end an hour before the origin.</summary>
    public static double[] HighestDays(Panel panel, int origin, BaselineKind kind)
    {
        var baselineGrid = panel.BaselineGrid;
        var days = LikeDays(baselineGrid, panel.QuietKw, origin).Take(kind.Days).ToList();
        var kept = (int)Math.Ceiling((double)days.Count * kind.Highest / kind.Days);
        var usual = Mean(baselineGrid, [.. days.OrderByDescending(baselineGrid.WindowMean).Take(kept)]);
        if (!kind.Adjusted)
        {
            return usual;
        }

        var before = Enumerable.Range(baselineGrid.Lead - baselineGrid.Steps(4), baselineGrid.Steps(3))
            .Select(i => (Usual: usual[i], Today: BaselineGrid.At(panel.QuietKw, origin - baselineGrid.Lead + i)))
            .Where(pair => !double.IsNaN(pair.Usual + pair.Today)).ToList();
        var usualKw = before.Sum(pair => pair.Usual);
        var factor = usualKw > 0 ? Math.Clamp(before.Sum(pair => pair.Today) / usualKw, 1 - AdjustmentCap, 1 + AdjustmentCap) : 1;
        return Array.ConvertAll(usual, kw => factor * kw);
    }

    /// <summary>The control group's load per home, plus the gap that the groups had at that time on ten like days.</summary>
    public static Func<int, double[]> DifferenceInDifferences(Panel panel)
    {
        var baselineGrid = panel.BaselineGrid;
        var control = Array.ConvertAll(panel.ControlKw!, kw => kw * panel.Measured.Count / panel.Control.Count);
        double[] gap = [.. panel.QuietKw.Zip(control, (treated, other) => treated - other)];
        return origin =>
            [.. Mean(baselineGrid, [.. LikeDays(baselineGrid, gap, origin).Take(10)]).Zip(baselineGrid.Curve(origin, i => control[i]), (a, b) => a + b)];
    }

    private static IEnumerable<double[]> LikeDays(BaselineGrid baselineGrid, double[] kw, int origin)
    {
        var start = origin + baselineGrid.Window.From;
        for (var days = 1; days <= BaselineGrid.HistoryDays; days++)
        {
            var then = baselineGrid.DaysBefore(start, days);
            if (then < 0 || baselineGrid.IsWeekend(then) != baselineGrid.IsWeekend(start))
            {
                continue;
            }

            var curve = baselineGrid.Curve(origin, i => BeforeOrigin(baselineGrid.DaysBefore(i, days)));
            if (!double.IsNaN(baselineGrid.WindowMean(curve)))
            {
                yield return curve;
            }
        }

        double BeforeOrigin(int index) => index < origin ? BaselineGrid.At(kw, index) : double.NaN;
    }

    private static double[] Mean(BaselineGrid baselineGrid, List<double[]> days) =>
        [.. Enumerable.Range(0, baselineGrid.Lead + baselineGrid.Length).Select(i => BaselineGrid.Mean([.. days.Select(day => day[i])], 0, days.Count))];
}
