using Hearthflex.Homes;

namespace Hearthflex.Identification.Locks;

/// <summary>A utility's log of its blocks: those that come at the same hours on most days are standing locks.</summary>
internal static class ImportedLocks
{
    /// <summary>Blocks that ended longer ago are over, or else the readings since then show them.</summary>
    private static readonly Duration Lapse = Duration.FromDays(14);

    /// <summary>Those that are in force at <paramref name="end"/>, the end of the home's readings.</summary>
    public static List<LockPeriod> Among(IEnumerable<Interval> blocks, Instant end, DateTimeZone zone)
    {
        var periods = new List<LockPeriod>();
        var recent = blocks.Where(block => block.Start < end && block.Start >= end - SharedLocks.Recent - Lapse
            && block.Duration < Duration.FromDays(1));
        foreach (var same in recent.GroupBy(block => Hours(block, zone)).OrderByDescending(same => same.Max(each => each.End)))
        {
            var days = same.Select(block => block.Start.InZone(zone).Date).ToHashSet();
            var period = same.Key with { First = days.Min(day => day.DayOfWeek), Last = days.Max(day => day.DayOfWeek) };
            var due = new DateInterval(days.Min(), days.Max()).Count(day => period.StartsOn(day.DayOfWeek));
            if (days.Count >= LockFinder.LeastDays && 2 * days.Count > due && same.Any(block => block.End >= end - Lapse)
                && !LockPeriod.Overlap([.. periods, period]))
            {
                periods.Add(period);
            }
        }

        return periods;
    }

    public static bool Include(this IEnumerable<LockPeriod> periods, Interval block, DateTimeZone zone) =>
        periods.Any(period => new LockPeriod(period.From, period.Until) == Hours(block, zone));

    private static LockPeriod Hours(Interval block, DateTimeZone zone) =>
        new(block.Start.InZone(zone).TimeOfDay, block.End.InZone(zone).TimeOfDay);
}
