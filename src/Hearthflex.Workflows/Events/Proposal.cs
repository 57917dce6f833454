using System.Text.RegularExpressions;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Events;

/// <summary>
/// Commands, their forecast, the promise, and what asked for them. Every event that is not imported begins as one.
/// </summary>
/// <param name="Plan">The request, the forecast and the promise.</param>
internal sealed partial record Proposal(Origin Origin, IReadOnlyList<Command> Commands, PlanRecord Plan)
{
    /// <summary>All that it could draw on. Promises made on other homes are for another part of the grid.</summary>
    public required IReadOnlyCollection<string> Pool { get; init; }

    public Direction Direction { get; init; }

    /// <inheritdoc cref="FlexEvent.ControlHomes"/>
    public IReadOnlyList<string>? ControlHomes { get; init; }

    /// <summary>By default the local start, as in 20250217-1700.</summary>
    public string? Id { get; init; }

    /// <summary>The events that answer the same request as this one.</summary>
    public IReadOnlyCollection<string> PartOf { get; init; } = [];

    /// <summary>Steering is recorded afterwards, when there is nothing left to refuse or to approve.</summary>
    private bool HasRun => Origin == Origin.Steering;

    public static void CheckId(Store store, string? id)
    {
        if (id is not null && store.Events.Headings(id).Count > 0)
        {
            throw new InputException($"The store already has an event '{id}'. Give another {Input.Id}, or none.");
        }

        if (id is not null && !IdPattern().IsMatch(id))
        {
            throw new InputException(
                $"'{id}' cannot be an event's id. Give up to 64 letters, digits, '-', '_' and '.', a letter or digit first.");
        }
    }

    /// <summary>Makes the proposal and stores its event under one lock, so that no two overlook each other.</summary>
    /// <inheritdoc cref="Preview"/>
    public static EventDetails Submit(Store store, Func<Proposal> propose, CancellationToken cancellation = default)
    {
        EventDetails? details = null;
        store.Transaction(() =>
        {
            details = propose().Preview(store);
            store.Events.Save(details.Event, details.Origin);
            store.Events.AddPlanJson(details.Event.Id, details.Plan!.ToJson());
            cancellation.ThrowIfCancellationRequested();
        });
        return details!;
    }

    /// <summary>The event as it would be stored.</summary>
    /// <exception cref="CannotMeetException">A home may not take its commands, or an approved promise is undercut.</exception>
    public EventDetails Preview(Store store)
    {
        CheckId(store, Id);
        var status = HasRun ? EventStatus.Imported : EventStatus.Planned;
        var flexEvent = new FlexEvent(Id ?? FreeId(store), Plan.Forecast.Window, Commands, ControlHomes, status, Direction);
        var warnings = HasRun ? Plan.Warnings : Check(store);
        return new EventDetails(flexEvent, Plan with { Warnings = warnings })
        {
            Origin = Origin,
            Stage = HasRun ? Stage.Ended : Stage.Planned,
        };
    }

    [GeneratedRegex(@"^[\p{L}0-9][\p{L}0-9._-]{0,63}\z")]
    private static partial Regex IdPattern();

    /// <returns>All the warnings.</returns>
    private List<Problem> Check(Store store)
    {
        var admission = new Admission(store, Plan.IgnoresDevices) { Flexibility = Plan.Request.Event.Flexibility };
        admission.Require(Commands);
        var undercut = new ApprovedPromises(store, Pool, PartOf).Require(Plan.Forecast.Curve, Plan.IsForced);
        return [.. undercut, .. Plan.Warnings, .. admission.DeviceWarnings(Commands)];
    }

    private string FreeId(Store store)
    {
        var taken = store.Events.Headings().Select(other => other.Id).ToHashSet();
        var start = Plan.Forecast.Window.Start.InZone(store.Settings.ZoneOrUtc);
        var kind = Origin is Origin.Plan or Origin.OpenAdr ? "" : $"-{Origin.ToString().ToLowerInvariant()}";
        var name = FormattableString.Invariant($"{start:uuuuMMdd-HHmm}{kind}");
        return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? name : $"{name}-{n}").First(id => !taken.Contains(id));
    }
}
