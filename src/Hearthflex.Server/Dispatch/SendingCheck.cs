using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>A home's limits, checked again at the moment of sending against what it has really been sent.</summary>
internal static class SendingCheck
{
    /// <summary>Taken for a power command that does not state its drift: the schedule's band of 1 K, and the usual λ.</summary>
    private const double UnstatedDriftK = 1.5;

    /// <summary>Above the solvers' tolerance, and far below what a thermometer shows.</summary>
    private const double ToleranceK = 1e-3;

    /// <summary>
    /// Whether the household takes what is left of the order. A relay test comes before enrolment, so that does not count for it.
    /// </summary>
    public static bool Accepts(Home? home, Order order, Instant now, DateTimeZone zone) =>
        (order.IsTest && home is not null ? home with { EnrolledUntil = null } : home)?.IsAvailable(
            new Interval(now, order.Command.Until), zone) == true;

    /// <param name="sent">The home's earlier orders that were sent.</param>
    /// <returns>How long the command may run from now, or why it may not.</returns>
    public static (Instant Until, string? Refusal) Allow(Order due, Home? home, IEnumerable<Order> sent, Instant now, DateTimeZone zone)
    {
        var command = due.Command;
        if (now >= command.Until)
        {
            return (now, "Its time had passed.");
        }

        if (home is null || !Accepts(home, due, now, zone))
        {
            return (now, "The home has opted out, taken the day off or left, or is in its quiet hours.");
        }

        if (!due.IsTest && DriftsTooFar(command, home))
        {
            return (now, "It would move the rooms further than the home's flexibility or contract now allows.");
        }

        if (IsOff(command))
        {
            // A schedule gives its quarter-hours one by one, and together they are a block.
            var since = sent.Select(order => order.Command).Where(IsOff).OrderByDescending(off => off.From)
                .Aggregate(command.From, (start, off) => off.Until >= start ? Instant.Min(start, off.From) : start);
            var until = Instant.Min(command.Until, since + (home.MaxBlock ?? ComfortLimit.DefaultMaxBlock));
            return until > now ? (until, null) : (now, "The heat pump has been held off for as long as its contract allows.");
        }

        if (!command.IsPause() || due.IsTest)
        {
            return (command.Until, null);
        }

        var from = now - command.From < Order.OnTime ? command.From : now;
        MinuteSpan[] others =
        [
            .. sent.Where(order => order.Command.IsPause() && !order.IsTest)
                .Select(order => new MinuteSpan(
                    (order.Command.From - from).TotalMinutes, ((order.EndedAt ?? order.Command.Until) - from).TotalMinutes)),
        ];
        var wanted = Duration.Min(command.Until - from, home.MaxBlock ?? ComfortLimit.DefaultMaxBlock);
        var minutes = ApplianceLimits.LongestBlock(others, 0, wanted.TotalMinutes);
        return minutes > 0
            ? (Instant.Min(command.Until, from + Duration.FromSeconds(Math.Round(60 * minutes))), null)
            : (now, "The appliance has not rested, has reached its daily limit, or too little of the block is left.");
    }

    // Where the household has chosen no level, a plan may have been given one for it.
    private static bool DriftsTooFar(Command command, Home home) => command.Action == CommandAction.Power
        ? (command.DriftK ?? UnstatedDriftK) - ToleranceK > ComfortLimit.DriftK(home, null)
        : Math.Abs(command.ChangeK ?? 0) - ToleranceK is var changeK && (changeK > home.MaxDropK || changeK > home.Flexibility?.DriftK);

    private static bool IsOff(Command command) => command is { Action: CommandAction.Power, PowerKw: <= 0 };
}
