using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Workflows.Operating;

internal static class Approval
{
    /// <summary>
    /// Puts a planned event's commands into the dispatcher's journal. Nothing is sent without this, and approving twice changes
    /// nothing.
    /// </summary>
    public static void Approve(Store store, string id, Instant now) => store.Transaction(() =>
    {
        var flexEvent = StoredEvents.Show(store, id).Event;
        if (flexEvent.Status != EventStatus.Planned)
        {
            throw new InputException(
                $"Event '{id}' was {(flexEvent.Status == EventStatus.Cancelled ? "cancelled" : "run elsewhere")}. Plan a new one.");
        }

        if (!store.Orders.Has(id))
        {
            store.Orders.Save(flexEvent.Window.End > now
                ? flexEvent.Commands.Select((command, number) => new Order(id, number, command))
                : throw new InputException($"Event '{id}' ended at {flexEvent.Window.End}. Plan one that is still to come."));
        }
    });

    /// <summary>A person's approval also lets automatic ones go on after an emergency release.</summary>
    public static void ByPerson(Store store, string id, Instant now) => store.Transaction(() =>
    {
        Approve(store, id, now);
        store.Orders.IsHalted = false;
    });
}
