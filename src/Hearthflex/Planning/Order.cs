namespace Hearthflex.Planning;

internal enum OrderState
{
    /// <summary>Approved, and not yet due.</summary>
    Waiting,

    /// <summary>Journalled and sent, but not confirmed.</summary>
    Sent,

    /// <summary>The device has reported that it obeys.</summary>
    Active,

    /// <summary>It ran, to its end or until it was cut short.</summary>
    Done,

    /// <summary>The device never confirmed it. It may have obeyed all the same, so it counts against the home's limits.</summary>
    Failed,

    /// <summary>It was never sent.</summary>
    Skipped,
}

/// <summary>One command of an approved event, and what became of it.</summary>
/// <param name="Number">Unique within the event.</param>
internal sealed record Order(string Event, int Number, Command Command)
{
    /// <summary>How the name of a relay test begins. No event's id can.</summary>
    public const string TestPrefix = "relay test ";

    /// <summary>The note of an order that an emergency release ended.</summary>
    public const string AllReleased = "All homes were released.";

    public const string Cancelled = "The event was cancelled.";

    public OrderState State { get; init; }

    /// <summary>When it was first sent.</summary>
    public Instant? SentAt { get; init; }

    public Instant? ConfirmedAt { get; init; }

    /// <summary>When it was released; never after its command's end.</summary>
    public Instant? EndedAt { get; init; }

    /// <summary>Why it was skipped, failed or was cut short.</summary>
    public string? Note { get; init; }

    /// <summary>Whether it stands in for a home that failed.</summary>
    public bool IsSpare { get; init; }

    public bool IsTest => Event.StartsWith(TestPrefix, StringComparison.Ordinal);

    public bool IsRunning => State is OrderState.Sent or OrderState.Active;
}
