using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>What a home was really sent, and what is approved for it. A mere plan is no part of this.</summary>
/// <param name="IsEnding">Whether the dispatcher is about to cut <paramref name="Running"/> short.</param>
/// <param name="Coming">Without those that the dispatcher would skip as things stand.</param>
/// <param name="Past">The latest first.</param>
internal sealed record HomePauses(Order? Running, bool IsEnding, List<Order> Coming, List<Order> Past)
{
    public const int DaysBack = 31;

    public static HomePauses Of(Store store, Home home, Instant now, DateTimeZone zone)
    {
        var orders = store.Orders.OfHome(home.Id, now - Duration.FromDays(DaysBack));
        var cancelled = store.Orders.CancelledEvents();
        bool Stands(Order order) => now < order.Command.Until && order.Note is null && !cancelled.Contains(order.Event)
            && SendingCheck.Accepts(home, order, Instant.Max(now, order.Command.From), zone);

        var running = orders.Find(order => order.IsRunning && now < order.Command.Until);
        return new HomePauses(
            running,
            running is not null && !Stands(running),
            orders.FindAll(order => order.State == OrderState.Waiting && Stands(order)),
            [.. orders.Where(order => order.SentAt is not null && order != running).OrderByDescending(order => order.SentAt)]);
    }
}
