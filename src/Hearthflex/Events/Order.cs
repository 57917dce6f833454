using Hearthflex.Homes;

namespace Hearthflex.Planning;

internal enum OrderState
{
    /// <summary>Approved, and not yet due.</summary>
    Waiting,

    /// <summary>Journalled and sent, but the device has not said that it obeys, or has stopped saying so.</summary>
    Sent,

    /// <summary>The device has reported that it obeys.</summary>
    Active,

    /// <summary>It ran, to its end or until it was cut short, and the device has reported its release.</summary>
    Done,

    /// <summary>The device never confirmed it. It may have obeyed all the same, so it counts against the home's limits.</summary>
    Failed,

    /// <summary>It was never sent.</summary>
    Skipped,

    /// <summary>It is over, but the device has not reported its release, and may still hold the appliance.</summary>
    Releasing,
}

/// <summary>One command of an approved event, and what became of it.</summary>
/// <param name="Number">Unique within the event.</param>
internal sealed record Order(string Event, int Number, Command Command)
{
    /// <summary>How the name of a relay test begins. No event's id can.</summary>
    public const string TestPrefix = "relay test ";

    /// <summary>An order that is sent within this of its time counts as on time, as a plan's own blocks do.</summary>
    public static readonly Duration OnTime = Duration.FromMinutes(1);

    public OrderState State { get; init; }

    /// <summary>When it was first sent.</summary>
    public Instant? SentAt { get; init; }

    public Instant? ConfirmedAt { get; init; }

    /// <summary>When it was released. That is after its command's end only if the device stayed on.</summary>
    public Instant? EndedAt { get; init; }

    /// <summary>Why it was skipped, failed or was cut short. An early release kept only the note.</summary>
    public OrderReason? Reason { get; init; }

    /// <summary>The same in words.</summary>
    public string? Note { get; init; }

    /// <summary>Its device, until that is surely released. So the release outlasts any change to the home.</summary>
    public Device? Holds { get; init; }

    /// <summary>Whether it stands in for a home that failed.</summary>
    public bool IsSpare { get; init; }

    public bool IsTest => Event.StartsWith(TestPrefix, StringComparison.Ordinal);

    public bool IsRunning => State is OrderState.Sent or OrderState.Active;

    /// <param name="words">If more is known than the reason says.</param>
    public Order Because(OrderReason? reason, string? words = null) =>
        this with { Reason = reason, Note = words ?? reason?.Words() };

    /// <summary>Its command, for as long as that held or will hold the home. For an order that was sent.</summary>
    // One may end in the second in which it was sent, but a command needs a length.
    public Command AsHeld()
    {
        var from = SentAt - Command.From > OnTime ? SentAt!.Value : Command.From;
        return Command with { From = from, Until = Instant.Max(EndedAt ?? Command.Until, from + Duration.FromSeconds(1)) };
    }
}
