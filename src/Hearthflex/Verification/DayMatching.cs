namespace Hearthflex.Verification;

/// <summary>Baselines from earlier days of the same kind, weekday or weekend, that had no event at that time of day.</summary>
internal static class DayMatching
{
    private const double AdjustmentCap = 0.2;

    /// <summary>
    /// The mean of the highest days. The adjustment scales it to the three hours that end an hour before the origin.
    /// </summary>
    public static double[] HighestDays(Panel panel, int origin, BaselineKind kind)
    {
        var grid = panel.BaselineGrid;
        var days = LikeDays(grid, panel.QuietKw, origin).Take(kind.Days).ToList();
        var kept = (int)Math.Ceiling((double)days.Count * kind.Highest / kind.Days);
        var usual = Mean(grid, [.. days.OrderByDescending(grid.WindowMean).Take(kept)]);
        if (!kind.Adjusted)
        {
            return usual;
        }

        var before = Enumerable.Range(grid.Lead - grid.Steps(4), grid.Steps(3))
            .Select(i => (Usual: usual[i], Today: BaselineGrid.At(panel.QuietKw, origin - grid.Lead + i)))
            .Where(pair => !double.IsNaN(pair.Usual + pair.Today)).ToList();
        var usualKw = before.Sum(pair => pair.Usual);
        var factor = usualKw > 0 ? Math.Clamp(before.Sum(pair => pair.Today) / usualKw, 1 - AdjustmentCap, 1 + AdjustmentCap) : 1;
        return Array.ConvertAll(usual, kw => factor * kw);
    }

    /// <summary>The control group's load per home, plus the gap that the groups had at that time on ten like days.</summary>
    public static Func<int, double[]> DifferenceInDifferences(Panel panel)
    {
        var grid = panel.BaselineGrid;
        var control = Array.ConvertAll(panel.ControlKw!, kw => kw * panel.Measured.Count / panel.Control.Count);
        double[] gap = [.. panel.QuietKw.Zip(control, (treated, other) => treated - other)];
        return origin =>
            [.. Mean(grid, [.. LikeDays(grid, gap, origin).Take(10)]).Zip(grid.Curve(origin, i => control[i]), (a, b) => a + b)];
    }

    public static IEnumerable<double[]> LikeDays(BaselineGrid grid, double[] kw, int origin)
    {
        var start = origin + grid.Window.From;
        for (var days = 1; days <= BaselineGrid.HistoryDays; days++)
        {
            var then = grid.DaysBefore(start, days);
            if (then < 0 || grid.IsWeekend(then) != grid.IsWeekend(start))
            {
                continue;
            }

            var curve = grid.Curve(origin, i => BeforeOrigin(grid.DaysBefore(i, days)));
            if (!double.IsNaN(grid.WindowMean(curve)))
            {
                yield return curve;
            }
        }

        double BeforeOrigin(int index) => index < origin ? BaselineGrid.At(kw, index) : double.NaN;
    }

    private static double[] Mean(BaselineGrid grid, List<double[]> days) =>
        [.. Enumerable.Range(0, grid.Lead + grid.Length)
            .Select(i => BaselineGrid.Mean([.. days.Select(day => day[i])], 0, days.Count))];
}
