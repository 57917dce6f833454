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
    /// <returns>Minutes; 0 if not even the shortest may.</returns>
    public static double LongestBlock(ReadOnlySpan<MinuteSpan> others, double from, double wanted)
    {
        var longest = Math.Min(wanted, MostMinutesADay);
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

        // The fullest 24 hours are among those that start just as a block ends.
        for (var first = 0; first <= others.Length && longest > 0; first++)
        {
            var opens = first < others.Length ? others[first].Until : from + longest;
            var (count, minutes) = (1, 0.0);
            foreach (var other in others)
            {
                if (other.Until >= opens && other.From < opens + Day)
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
}
