using System.Runtime.InteropServices;
using Hearthflex.Comfort;
using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>A home that a plan may use, with everything that limits it. Times are minutes of the plan's horizon.</summary>
/// <param name="Stored">Its blocks in other events.</param>
/// <param name="Closed">When it takes no commands: quiet hours, a day off, outside its enrolment, or in a control group.</param>
internal sealed record Candidate(FlexibleHome Home, MinuteSpan[] Stored, MinuteSpan[] Closed)
{
    private bool HasRelay => Home.Contract.Home.Device is { IsRelay: true };

    public bool IsAvailable(Interval window) => Home.Contract.Accepts(window);

    /// <summary>
    /// A connected thermostat is moved by the allowed drift. That pauses the appliance as a block would, and starts it again
    /// by itself should the room get there sooner than its model says. A relay can only block.
    /// </summary>
    public Command CommandFor(Instant from, Instant until) => Home.Room is { HasSetpoints: true } room && !HasRelay
        ? new(Home.Id, CommandAction.Setpoint, from, until,
            (room.IsCooling ? 1 : -1) * Math.Min(Home.DriftK, Command.MostChangeK))
        : new(Home.Id, CommandAction.Block, from, until);

    /// <summary>The longest block in whole minutes that may start then, beside those that this plan has given it; 0 for none.</summary>
    public int LongestBlock(int from, List<MinuteSpan>? planned = null)
    {
        var longest = Home.LongestBlockMinutes(from);
        foreach (var closed in Closed)
        {
            longest = closed.Until > from ? Math.Min(longest, closed.From - from) : longest;
        }

        ReadOnlySpan<MinuteSpan> others = planned is null ? Stored : Stored.Length == 0
            ? CollectionsMarshal.AsSpan(planned) : [.. Stored, .. planned];
        foreach (var other in others)
        {
            // In harsh weather a home needs longer to recover than it was blocked, and would start the next block cold.
            var loadKw = Home.LoadKw(other.Until);
            var recovery = other.Minutes * Math.Min(3, loadKw / Math.Max(1e-6, Home.RunningKw - loadKw));
            longest = other.From <= from && from < other.Until + recovery ? 0 : longest;
        }

        return (int)Home.Contract.LongestPause(others, from, longest);
    }
}
