using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Verification;

/// <summary>The 10-in-10 baseline of a window that is still to come, and so has no readings of its own to adjust by.</summary>
internal static class ComingBaseline
{
    private const int Days = 10;

    private static readonly Duration Quarter = Duration.FromMinutes(15);

    /// <param name="read">Readings without the hours that events disturbed.</param>
    /// <returns>The total, in equal steps of at most a quarter-hour. A home without readings counts as an average one.</returns>
    public static TimeSeries Kw(
        IReadOnlyList<string> homes, ReadMeter read, Interval window, DateTimeZone zone, IReadOnlySet<LocalDate> holidays)
    {
        var grid = new BaselineGrid(new FlexEvent("coming", window, []), Quarter, zone, holidays);
        var history = new Interval(grid.Start, window.Start);
        var load = new GroupLoad(grid);
        foreach (var home in homes)
        {
            if (read(home, history)?.Resample(grid.Start, grid.Step, grid.Count) is { } kw
                && GroupLoad.UsualKw(grid, kw.Values) is var usual && !double.IsNaN(usual[0]))
            {
                load.Add(kw.Values, usual);
            }
        }

        var days = load.Homes > 0 ? DayMatching.LikeDays(grid, load.TotalKw(), grid.Origin).Take(Days).ToList() : [];
        if (days.Count == 0 || 2 * load.Homes < homes.Count)
        {
            throw new InputException($"Only {(days.Count == 0 ? 0 : load.Homes)} of {homes.Count} homes have readings of a like day "
                + $"in the last {BaselineGrid.HistoryDays} days. Import newer ones.");
        }

        var scale = (double)homes.Count / load.Homes;
        var steps = (int)Math.Ceiling(window.Duration / Quarter);
        double[] curve = [.. days[0].Select((_, i) => scale * days.Average(day => day[i]))];
        return grid.Series(curve).Resample(window.Start, window.Duration / steps, steps);
    }
}
