using Hearthflex.Planning;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>What has become of an event's orders.</summary>
/// <param name="Troubled">A page of those that failed, were skipped or were cut short.</param>
/// <param name="Spares">The first few.</param>
internal sealed record EventProgress(
    List<OrderCount> Counts, bool IsCancelled, Paging Paging, List<Order> Troubled, List<Order> Spares)
{
    private const int PageSize = 20;

    public int Total => Counts.Sum(count => count.Orders);

    public int Confirmed => Counts.Sum(count => count.Confirmed);

    public int Sent => Total - In(OrderState.Waiting) - In(OrderState.Skipped);

    /// <summary>An older store may hold waiting orders of a cancelled event, which are skipped as each falls due.</summary>
    public int Waiting => IsCancelled ? 0 : In(OrderState.Waiting);

    public int Skipped => Total - Sent - Waiting;

    public int SpareOrders => Counts.Where(count => count.IsSpare).Sum(count => count.Orders);

    public bool IsOpen => Waiting + In(OrderState.Sent) + In(OrderState.Active) > 0;

    public static EventProgress Of(Store store, EventHeading heading, Fields fields)
    {
        var counts = store.Orders.Counts(heading.Id);
        var paging = Paging.Of(fields, counts.Where(count => count.Note is not null).Sum(count => count.Orders), PageSize);
        return new EventProgress(
            counts,
            heading.Status == EventStatus.Cancelled,
            paging,
            paging.Total > 0 ? store.Orders.Troubled(heading.Id, paging.Skip, PageSize) : [],
            counts.Exists(count => count.IsSpare) ? store.Orders.Spares(heading.Id, PageSize) : []);
    }

    public int In(OrderState state) => Counts.Where(count => count.State == state).Sum(count => count.Orders);
}
