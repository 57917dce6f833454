namespace Hearthflex.Planning;

/// <summary>Which way an event moves consumption.</summary>
internal enum Direction
{
    Decrease,
    Increase,
}

internal enum EventStatus
{
    /// <summary>Planned here.</summary>
    Planned,

    /// <summary>Run elsewhere and imported.</summary>
    Imported,
    Cancelled,
}

/// <summary>A period in which some homes are told to change their consumption.</summary>
/// <param name="Window">When the change is to be delivered. Commands may start before it and end after it.</param>
/// <param name="ControlHomes">Homes held back for comparison; null means every home without a command.</param>
internal sealed record FlexEvent(
    string Id,
    Interval Window,
    IReadOnlyList<Command> Commands,
    IReadOnlyList<string>? ControlHomes,
    EventStatus Status,
    Direction Direction = Direction.Decrease,
    Instant? PrepareFrom = null)
{
    /// <summary>How long after its release a home is taken to be recovering.</summary>
    public static readonly Duration Recovery = Duration.FromHours(3);

    /// <summary>When a command keeps its home from behaving as usual: preparation, the command and recovery.</summary>
    public Interval Disturbance(Command command) =>
        new(Instant.Min(PrepareFrom ?? command.From, command.From), command.Until + Recovery);
}
