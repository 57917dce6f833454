using Hearthflex.Homes;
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
                $"Event '{id}' was {(flexEvent.Status == EventStatus.Cancelled ? "cancelled" : "run elsewhere")}. "
                + $"Plan a new one.");
        }

        if (!store.Orders.Has(id))
        {
            if (SteeredGroup.Homes(store).Overlaps(flexEvent.Commands.Select(command => command.Home)))
            {
                throw new ConflictException(
                    $"Some homes of event '{id}' are now being steered. Cancel it and plan it again, which leaves them out.");
            }

            store.Orders.Save(flexEvent.Window.End > now
                ? flexEvent.Commands.Select((command, number) => new Order(id, number, command))
                : throw new InputException($"Event '{id}' ended at {flexEvent.Window.End}. Plan one that is still to come."));
        }
    });

    /// <summary>A person's approval also lets automatic ones go on after an emergency release.</summary>
    public static void ByPerson(Store store, string id, Instant now) => store.Transaction(() =>
    {
        var details = StoredEvents.Show(store, id);
        var heading = store.Events.Headings(id)[0];
        if (heading.WasReleased)
        {
            throw new ConflictException(StoredEvents.Stopped);
        }

        // Another event may have been approved since this one was planned.
        if (heading is { Status: EventStatus.Planned, IsApproved: false } && details.Plan is { IsForced: false } plan)
        {
            var homes = plan.Homes ?? [.. store.Homes.Each().Where(IsInGroup).Select(home => home.Id)];
            var vtnEvent = store.Vtn.Plans(now).FirstOrDefault(answer => answer.Plan == id)?.VtnEvent;
            var parts = ApprovedPromises.Answering(store, vtnEvent, heading.Window.Start - PlanEvent.Aftermath);
            new ApprovedPromises(store, homes, parts).Require(plan.Forecast.Curve);

            bool IsInGroup(Home home) => plan.Group is null || home.Groups.Contains(plan.Group);
        }

        Approve(store, id, now);
        store.Orders.IsHalted = false;
    });
}
