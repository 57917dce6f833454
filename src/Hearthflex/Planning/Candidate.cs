using System.Runtime.InteropServices;
using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>A home that a plan may use, with everything that limits it. Times are minutes of the plan's horizon.</summary>
/// <param name="Stored">Its blocks in other events.</param>
/// <param name="Closed">When it takes no commands: quiet hours, a day off, outside its enrolment, or in another event.</param>
internal sealed record Candidate(FlexibleHome Home, MinuteSpan[] Stored, MinuteSpan[] Closed)
{
    /// <summary>Bounds the rest that is asked of an appliance with hardly any power to spare.</summary>
    private const double LongestRecovery = 3;

    public bool IsAvailable(Interval window) => Home.Contract.Accepts(window);

    /// <summary>
    /// The longest block in whole minutes that may start then, beside those that this plan has given it; 0 for none.
    /// </summary>
    public int LongestBlock(int from, List<MinuteSpan>? planned = null)
    {
        var longest = Home.ComfortableMinutes(from);
        foreach (var closed in Closed)
        {
            longest = closed.Until > from ? Math.Min(longest, closed.From - from) : longest;
        }

        ReadOnlySpan<MinuteSpan> others = planned is null ? Stored : Stored.Length == 0
            ? CollectionsMarshal.AsSpan(planned) : [.. Stored, .. planned];
        return IsRecovering(others, from) || IsRecovering(Home.Locks, from)
            ? 0 : (int)Home.Contract.LongestPause(others, from, longest, Home.Locks);
    }

    /// <summary>
    /// In harsh weather a home needs longer to recover than it was blocked, and would start the next block cold.
    /// </summary>
    private bool IsRecovering(ReadOnlySpan<MinuteSpan> blocks, int from)
    {
        foreach (var block in blocks)
        {
            var loadKw = Home.LoadKw(block.Until);
            var recovery = block.Minutes * Math.Min(LongestRecovery, loadKw / Math.Max(1e-6, Home.RunningKw - loadKw));
            if (block.From <= from && from < block.Until + recovery)
            {
                return true;
            }
        }

        return false;
    }
}
