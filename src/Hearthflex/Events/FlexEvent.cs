using System.Text.Json.Serialization;

namespace Hearthflex.Planning;

/// <summary>Which way an event moves consumption.</summary>
public enum Direction
{
    /// <summary>The homes consume less.</summary>
    Decrease,

    /// <summary>The homes consume more.</summary>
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
public sealed record FlexEvent
{
    /// <summary>An event with a copy of these commands and control homes.</summary>
    /// <param name="id">Its name, unique among the events of a portfolio.</param>
    /// <param name="window">When the change is to be delivered.</param>
    /// <param name="commands">What each home is told.</param>
    /// <param name="controlHomes">Homes held back for comparison; null means every home without a command.</param>
    /// <exception cref="InputException">The window is empty or open, or a command is incomplete.</exception>
    public FlexEvent(string id, Interval window, IEnumerable<Command> commands, IEnumerable<string>? controlHomes = null)
        : this(id, window, Command.Checked(commands), controlHomes?.ToArray(), EventStatus.Imported)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(id);
        Require.Window(window);
    }

    [JsonConstructor]
    internal FlexEvent(
        string id,
        Interval window,
        IReadOnlyList<Command> commands,
        IReadOnlyList<string>? controlHomes,
        EventStatus status,
        Direction direction = Direction.Decrease,
        Instant? prepareFrom = null)
    {
        Id = id;
        Window = window;
        Commands = commands;
        ControlHomes = controlHomes;
        Status = status;
        Direction = direction;
        PrepareFrom = prepareFrom;
    }

    /// <summary>Its name, unique among the events of a portfolio.</summary>
    public string Id { get; internal init; }

    /// <summary>When the change is to be delivered. Commands may start before it and end after it.</summary>
    public Interval Window { get; internal init; }

    /// <summary>What each home is told.</summary>
    public IReadOnlyList<Command> Commands { get; internal init; }

    /// <summary>Homes held back for comparison; null means every home without a command.</summary>
    public IReadOnlyList<string>? ControlHomes { get; internal init; }

    [JsonInclude]
    internal EventStatus Status { get; init; }

    /// <summary>Which way it moves consumption; a decrease by default.</summary>
    public Direction Direction { get; init; }

    /// <summary>When pre-heating or pre-cooling began; null if there was none.</summary>
    public Instant? PrepareFrom { get; init; }

    /// <summary>How long after its release a home is taken to be recovering.</summary>
    internal static readonly Duration Recovery = Duration.FromHours(3);

    /// <summary>The window, widened to the first command and the last release.</summary>
    internal Interval Commanded() => new(
        Commands.Select(command => command.From).Append(Window.Start).Min(),
        Commands.Select(command => command.Until).Append(Window.End).Max());

    /// <summary>When a command keeps its home from behaving as usual: preparation, the command and recovery.</summary>
    internal Interval Disturbance(Command command) =>
        new(Instant.Min(PrepareFrom ?? command.From, command.From), command.Until + Recovery);

    internal void Deconstruct(
        out string id,
        out Interval window,
        out IReadOnlyList<Command> commands,
        out IReadOnlyList<string>? controlHomes,
        out EventStatus status,
        out Direction direction,
        out Instant? prepareFrom)
    {
        id = Id;
        window = Window;
        commands = Commands;
        controlHomes = ControlHomes;
        status = Status;
        direction = Direction;
        prepareFrom = PrepareFrom;
    }
}
