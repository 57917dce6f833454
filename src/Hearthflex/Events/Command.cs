using System.Text.Json.Serialization;

namespace Hearthflex.Planning;

/// <summary>What a command asks of a home.</summary>
public enum CommandAction
{
    /// <summary>Keep the appliance off.</summary>
    Block,

    /// <summary>Ask the home to consume more.</summary>
    Boost,

    /// <summary>Move the thermostat's setpoint by <see cref="Command.ChangeK"/>.</summary>
    Setpoint,

    /// <summary>Run the heat pump at a given power. Only the tool's offers give this command.</summary>
    Power,
}

/// <summary>What one home is told to do, and when.</summary>
public sealed record Command
{
    /// <summary>
    /// A command of your own, to simulate or to verify. Only a setpoint move has <paramref name="changeK"/>, in kelvin.
    /// </summary>
    public Command(string home, CommandAction action, Instant from, Instant until, double? changeK = null)
    {
        Home = home;
        Action = action;
        From = from;
        Until = until;
        ChangeK = changeK;
    }

    /// <summary>The home's id.</summary>
    public string Home { get; internal init; }

    /// <summary>What it is to do.</summary>
    public CommandAction Action { get; internal init; }

    /// <summary>When the command is sent.</summary>
    public Instant From { get; internal init; }

    /// <summary>When the home is released.</summary>
    public Instant Until { get; internal init; }

    /// <summary>For a setpoint move alone, in kelvin. Negative is cooler, which sheds heating; positive sheds cooling.</summary>
    public double? ChangeK { get; internal init; }

    /// <summary>No setpoint is moved further, whatever a household allows.</summary>
    internal const double MostChangeK = 10;

    /// <summary>For a power setpoint alone: what the heat pump draws, backup heater included.</summary>
    [JsonInclude]
    internal double? PowerKw { get; init; }

    /// <summary>Whether that power heats the tank rather than the rooms.</summary>
    [JsonInclude]
    internal bool? HeatsWater { get; init; }

    /// <summary>For a power setpoint alone: how far its offer takes the rooms from their setpoint.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal double? DriftK { get; init; }

    /// <summary>Whether it holds the appliance back, and so counts towards a home's tiredness and teaches about blocks.</summary>
    internal bool IsPause() => Action is CommandAction.Block or CommandAction.Setpoint;

    internal Interval Period() => new(From, Until);

    /// <summary>A checked copy.</summary>
    internal static Command[] Checked(IEnumerable<Command> commands)
    {
        ArgumentNullException.ThrowIfNull(commands);
        Command[] copy = [.. commands];
        Require.NoNulls(copy, nameof(commands));
        foreach (var command in copy)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(command.Home);
            Require.Defined(command.Action);
            Require.That(
                command.From < command.Until,
                $"A command for home '{command.Home}' does not end after it starts. Give a later end.");
            Require.That(
                command.Action != CommandAction.Setpoint || Math.Abs(command.ChangeK ?? double.NaN) <= MostChangeK,
                $"A setpoint command for home '{command.Home}' has no usable change. Give at most {MostChangeK} K either way.");
        }

        return copy;
    }
}
