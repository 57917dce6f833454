using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Events;

/// <param name="Plan">Null for an event that was imported.</param>
internal sealed record EventDetails(FlexEvent Event, PlanRecord? Plan)
{
    public int TreatedHomes { get; } = Event.Commands.DistinctBy(command => command.Home).Count();
}

/// <summary>Lists, shows and cancels a store's events.</summary>
internal static class StoredEvents
{
    /// <param name="group">Only events with a command for one of its homes.</param>
    public static IReadOnlyList<EventDetails> List(Store store, string? group = null)
    {
        var homes = group is null ? null : store.Homes.All(group).Select(home => home.Id).ToHashSet();
        return
        [
            .. store.Events.All().Where(flexEvent => homes is null || flexEvent.Commands.Any(command => homes.Contains(command.Home)))
                .Select(flexEvent => Details(store, flexEvent)),
        ];
    }

    public static EventDetails Show(Store store, string id) => Details(store, Find(store, id));

    /// <summary>As <see cref="Show"/>, with a warning if households have since withdrawn from a planned event.</summary>
    public static EventDetails Review(Store store, string id)
    {
        var details = Show(store, id);
        if (details is not { Event.Status: EventStatus.Planned, Plan: { } plan })
        {
            return details;
        }

        var homes = store.Homes.All().ToDictionary(home => home.Id);
        var zone = store.Settings.ZoneOrUtc;
        var withdrawn = details.Event.Commands
            .Where(command =>
                homes.TryGetValue(command.Home, out var home) && !home.IsAvailable(new Interval(command.From, command.Until), zone))
            .Select(command => command.Home).Distinct().Order(StringComparer.Ordinal).ToList();
        if (withdrawn.Count == 0)
        {
            return details;
        }

        var warning = $"Opt-outs, enrolment or quiet hours now forbid the commands of {Import.Some(withdrawn)}. "
            + "If the event is still to come, cancel it and plan it again.";
        return details with { Plan = plan with { Warnings = [.. plan.Warnings, warning] } };
    }

    /// <summary>Frees the event's homes for other plans.</summary>
    /// <returns>False if it had been cancelled already.</returns>
    public static bool Cancel(Store store, string id)
    {
        var changed = false;
        store.Transaction(Subject.Orders, () =>
        {
            changed = Find(store, id).Status != EventStatus.Cancelled;
            store.Events.SetStatus(id, EventStatus.Cancelled);
            store.Orders.SkipWaiting(id, Order.Cancelled);
        });
        return changed;
    }

    private static FlexEvent Find(Store store, string id) =>
        store.Events.Find(id) ?? throw new NotFoundException($"The store has no event '{id}'. 'hearthflex events list' gives the ids.");

    private static EventDetails Details(Store store, FlexEvent flexEvent) =>
        new(flexEvent, PlanRecord.Parse(store.Events.PlanJson(flexEvent.Id)));
}
