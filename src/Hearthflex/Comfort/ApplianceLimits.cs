using Hearthflex.Planning;

namespace Hearthflex.Comfort;

/// <summary>What spares a compressor and lets a home recover, whatever its comfort allows.</summary>
internal static class ApplianceLimits
{
    public const int LeastMinutes = 10, MostBlocksADay = 3, MostMinutesADay = 360, Day = 1440;

    /// <summary>
    /// The longest block, up to <paramref name="wanted"/>, that may start at <paramref name="from"/> beside the home's other
    /// blocks: each is followed by a rest at least as long, and no 24 hours touch more than three or hold over six hours.
    /// </summary>
    /// <param name="locks">The home's standing locks, from a day before to a day after.</param>
    /// <returns>Minutes; 0 if not even the shortest may.</returns>
    public static double LongestBlock(
        ReadOnlySpan<MinuteSpan> others, double from, double wanted, ReadOnlySpan<MinuteSpan> locks = default)
    {
        var longest = Math.Min(Math.Min(wanted, MostMinutesADay), Math.Min(Rested(others, from), Rested(locks, from)));
        var standing = DailyLocks(locks, from);

        // The fullest 24 hours are among those that start just as a block ends.
        for (var first = 0; first <= others.Length && longest > 0; first++)
        {
            var opens = first < others.Length ? others[first].Until : from + longest;
            var (count, minutes) = (1 + standing.Count, standing.Minutes);
            foreach (var other in others)
            {
                if (other.Until >= opens && other.From < opens + Day && !IsLock(other, locks))
                {
                    count++;
                    minutes += other.Minutes;
                }
            }

            if (opens <= from + longest && from < opens + Day)
            {
                longest = count > MostBlocksADay ? 0 : Math.Min(longest, MostMinutesADay - minutes);
            }
        }

        return longest >= LeastMinutes ? longest : 0;
    }

    /// <summary>The longest block from then that leaves the rest after each of the others, and its own before the next.</summary>
    public static double Rested(ReadOnlySpan<MinuteSpan> others, double from)
    {
        var longest = double.MaxValue;
        foreach (var other in others)
        {
            if (other.From > from)
            {
                longest = Math.Min(longest, Math.Min((other.From - from) / 2, other.From - from - LeastMinutes));
            }
            else if (from < other.Until + Math.Max(other.Minutes, LeastMinutes))
            {
                return 0;
            }
        }

        return longest;
    }

    /// <summary>Whether the locks alone leave no room for the shortest block.</summary>
    public static bool FillTheDay(ReadOnlySpan<MinuteSpan> locks, double from) =>
        DailyLocks(locks, from) is { Count: >= MostBlocksADay } or { Minutes: > MostMinutesADay - LeastMinutes };

    /// <summary>
    /// Those of the day before or the day after, whichever has more. A lock that recurs counts once in 24 hours.
    /// </summary>
    private static (int Count, double Minutes) DailyLocks(ReadOnlySpan<MinuteSpan> locks, double from)
    {
        (int Count, double Minutes) before = default, after = default;
        foreach (var each in locks)
        {
            if (each.From >= from - Day && each.From < from + Day)
            {
                ref var day = ref each.From < from ? ref before : ref after;
                day = (day.Count + 1, day.Minutes + each.Minutes);
            }
        }

        return (Math.Max(before.Count, after.Count), Math.Max(before.Minutes, after.Minutes));
    }

    /// <summary>A lock that was also imported as an event counts once.</summary>
    private static bool IsLock(MinuteSpan block, ReadOnlySpan<MinuteSpan> locks)
    {
        foreach (var each in locks)
        {
            if (each.From <= block.From && block.Until <= each.Until)
            {
                return true;
            }
        }

        return false;
    }
}
