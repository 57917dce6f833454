using Hearthflex.Planning;
using Hearthflex.Workflows.Events;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

/// <summary>An event in sentences, for its report and the terminal alike.</summary>
internal static class EventWords
{
    public static string Heading(EventDetails details, bool isStored, DateTimeZone zone) =>
        $"Event {details.Event.Id} · {(isStored ? State(details) : "dry run, not stored")} · "
        + $"{Day(details.Event.Window.Start, zone)} · times in {zone.Id}";

    public static string Answer(EventDetails details, DateTimeZone zone)
    {
        var (flexEvent, plan) = details;
        var when = $"from {Clock(flexEvent.Window.Start, zone)} to {Clock(flexEvent.Window.End, zone)}";
        var homes = Count(details.TreatedHomes, "home");
        var verb = flexEvent.Direction == Direction.Increase ? "add" : "shed";
        var isCancelled = flexEvent.Status == EventStatus.Cancelled;
        return (isCancelled ? "Cancelled: " : "") + (plan is null
            ? $"{homes} {(isCancelled ? "listed" : "told")} to {flexEvent.Direction.ToString().ToLowerInvariant()} "
                + $"consumption {when}."
            : details.Origin == Origin.Steering ? $"{homes} steered to {verb} {Reduction(plan)} {when}."
            : $"{homes} {(isCancelled ? "would" : "can")} {verb} at least {Reduction(plan)} {when}, with a rebound "
                + $"peak of at most {Rebound(plan)}, "
                + $"each at {100 * plan.Request.Confidence:0.#}\u00A0% confidence.");
    }

    public static string Name(Origin origin) => origin switch
    {
        Origin.OpenAdr => "OpenADR",
        Origin.Setpoint => "Setpoint change",
        _ => $"{origin}",
    };

    public static string Commands(EventDetails details, DateTimeZone zone)
    {
        var commands = details.Event.Commands;
        var spare = details.Plan is { SpareHomes: > 0 } plan
            ? $" Paused after the event to hold the rebound down: {Count(plan.SpareHomes, "home")}." : "";
        var control = details.Event.ControlHomes is { } homes ? Count(homes.Count, "home") : "every other home";
        var moves = commands.Count(command => command.Action == CommandAction.Setpoint) is > 0 and var count
            ? $" ({Count(count, "setpoint move")})" : "";
        return $"{Count(commands.Count, "command")}{moves}, "
            + $"the first at {Clock(commands.Min(command => command.From), zone)} and the last release at "
            + $"{Clock(commands.Max(command => command.Until), zone)}.{spare} Control group: {control}. "
            + $"Origin: {Name(details.Origin)}.";
    }

    /// <summary>A target that is met is named itself where rounding down would seem to miss it.</summary>
    public static string Reduction(PlanRecord plan)
    {
        var kw = Safe(plan.PromisedKw, Math.Floor);
        return plan.Request.TargetKw is { } target && kw < target && target <= plan.PromisedKw
            ? $"{target:#,0.###}\u00A0kW"
            : Kw(kw);
    }

    public static string Rebound(PlanRecord plan) => Kw(Safe(plan.PromisedReboundKw, Math.Ceiling));

    private static string State(EventDetails details) =>
        (details is { Stage: { } stage, Event.Status: EventStatus.Planned } ? $"{stage}" : $"{details.Event.Status}")
        .ToLowerInvariant();

    /// <summary>Rounds to the digits shown, so that the words never promise more than the plan.</summary>
    private static double Safe(double kw, Func<double, double> round) => kw >= 9.95 ? round(kw) : round(10 * kw) / 10;
}
