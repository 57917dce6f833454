using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Events;

/// <param name="Plan">Null for an event that was imported.</param>
internal sealed record EventDetails(FlexEvent Event, PlanRecord? Plan)
{
    public int TreatedHomes { get; } = Event.Commands.DistinctBy(command => command.Home).Count();

    public Origin Origin { get; init; }

    /// <summary>The forecast change in the direction asked for.</summary>
    public Numerics.Estimate? ExpectedKw =>
        Plan is null ? null : CurveForecast.Times(Plan.Forecast.ReductionKw, Event.Direction == Direction.Increase ? -1 : 1);

    /// <summary>Null where it was read without regard to the time.</summary>
    public Stage? Stage { get; init; }
}

/// <summary>Lists, shows and cancels a store's events.</summary>
internal static class StoredEvents
{
    public const string Stopped =
        "This event was stopped when all homes were released, and does not go on. Plan it again if it is "
        + "still wanted: its homes are free once they have rested from what was sent.";

    /// <param name="group">Only events with a command for one of its homes.</param>
    public static IReadOnlyList<EventDetails> List(Store store, string? group = null)
    {
        var homes = group is null ? null : store.Homes.All(group).Select(home => home.Id).ToHashSet();
        return
        [
            .. store.Events.All()
            .Where(flexEvent => homes is null || flexEvent.Commands.Any(command => homes.Contains(command.Home)))
                .Select(flexEvent => Details(store, flexEvent)),
        ];
    }

    public static EventDetails Show(Store store, string id) => Details(store, Find(store, id));

    /// <summary>As <see cref="Show"/>, with its stage, and warnings of what has happened to its plan since it was made.</summary>
    public static EventDetails Review(Store store, string id, Instant now)
    {
        var details = Show(store, id);
        var heading = store.Events.Headings(id)[0];
        details = details with { Stage = heading.StageAt(now) };
        if (details is not { Event.Status: EventStatus.Planned, Plan: { } plan })
        {
            return details;
        }

        var warnings = heading.WasReleased ? [Stopped] : Withdrawals(store, details.Event, plan, now);
        return details with { Plan = plan with { Warnings = [.. plan.Warnings, .. warnings] } };
    }

    /// <summary>Whether it has taken place and no command is left, so that cancelling could only falsify the record.</summary>
    public static bool IsFinished(Store store, EventHeading heading, Instant now) =>
        (heading.IsVerified || (heading.WasSent && now >= heading.Window.End)) && !store.Events.HasOpenOrders(heading.Id, now);

    /// <exception cref="ConflictException">It has finished.</exception>
    public static void CheckCancellable(Store store, string id, Instant now)
    {
        var heading = store.Events.Headings(id).FirstOrDefault() ?? throw Missing(id);
        if (heading.Status != EventStatus.Cancelled && IsFinished(store, heading, now))
        {
            throw new ConflictException($"Event '{id}' has finished, so nothing is left to cancel. What it did stays on record.");
        }
    }

    /// <summary>Frees the event's homes for other plans. What was sent of it still counts.</summary>
    /// <returns>False if it had been cancelled already.</returns>
    public static bool Cancel(Store store, string id)
    {
        var changed = false;
        store.Transaction(Subject.Orders, () =>
        {
            changed = Find(store, id).Status != EventStatus.Cancelled;
            store.Events.SetStatus(id, EventStatus.Cancelled);
            store.Orders.SkipWaiting(id, OrderReason.Cancelled);
        });
        return changed;
    }

    private static List<string> Withdrawals(Store store, FlexEvent flexEvent, PlanRecord plan, Instant now)
    {
        var homes = store.Homes.All().ToDictionary(home => home.Id);
        var zone = store.Settings.ZoneOrUtc;
        var warnings = new List<string>();
        void Warn(string what, Func<Home, Command, bool> applies)
        {
            var ids = flexEvent.Commands.Where(command => homes.TryGetValue(command.Home, out var home) && applies(home, command))
                .Select(command => command.Home).Distinct().Order(StringComparer.Ordinal).ToList();
            if (ids.Count > 0)
            {
                warnings.Add(
                    $"{what} the commands of {Import.Some(ids)}. If the event is still to come, cancel it and plan it again.");
            }
        }

        Warn("Opt-outs, enrolment or quiet hours now forbid",
            (home, command) => !home.IsAvailable(new Interval(command.From, command.Until), zone));
        if (now < flexEvent.Window.End && !plan.IgnoresDevices && homes.Values.Any(home => home.Device is not null))
        {
            Warn("No device can now carry", (home, command) => Reach.Refusal(home, command.Action) is not null);
        }

        return warnings;
    }

    private static FlexEvent Find(Store store, string id) =>
        store.Events.Find(id) ?? throw Missing(id);

    private static NotFoundException Missing(string id) =>
        new($"The store has no event '{id}'. {Remedy.ListEvents} gives the ids.");

    private static EventDetails Details(Store store, FlexEvent flexEvent) =>
        new(flexEvent, PlanRecord.Parse(store.Events.PlanJson(flexEvent.Id))) { Origin = store.Events.OriginOf(flexEvent.Id) };
}
