using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>Puts an order before its home's contract, as it stands at the moment of sending.</summary>
internal static class SendingCheck
{
    /// <summary>Whether the household takes what is left of the order. A relay test comes before enrolment.</summary>
    public static bool Accepts(Home? home, Order order, Instant now, DateTimeZone zone) => home is not null
        && new ComfortContract(order.IsTest ? home with { EnrolledUntil = null } : home, zone)
            .Accepts(new Interval(now, order.Command.Until));

    /// <param name="sent">The home's earlier orders that were sent.</param>
    /// <returns>How long the command may run from now, or why it may not.</returns>
    public static (Instant Until, OrderReason? Refusal) Allow(
        Order due, Home? home, IEnumerable<Order> sent, Instant now, DateTimeZone zone)
    {
        if (now >= due.Command.Until)
        {
            return (now, OrderReason.TimePassed);
        }

        if (!Accepts(home, due, now, zone))
        {
            return (now, OrderReason.Unavailable);
        }

        var command = (due with { SentAt = now }).AsHeld();
        List<Command> held = [.. sent.Where(order => !order.IsTest).Select(order => order.AsHeld())];
        var (until, refusal) = due.IsTest ? (command.Until, null) : new ComfortContract(home!, zone).Allow(command, held);
        return (until, refusal ?? (until > now ? null : OrderReason.HeldTooLong));
    }
}
