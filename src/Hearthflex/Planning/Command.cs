namespace Hearthflex.Planning;

internal enum CommandAction
{
    /// <summary>Keep the appliance off.</summary>
    Block,

    /// <summary>Ask the home to consume more.</summary>
    Boost,

    /// <summary>Move the thermostat's setpoint by <see cref="Command.ChangeK"/>.</summary>
    Setpoint,

    /// <summary>Run the heat pump at <see cref="Command.PowerKw"/>.</summary>
    Power,
}

/// <summary>What one home is told to do, and when.</summary>
/// <param name="ChangeK">For a setpoint move alone. Negative is cooler, which sheds heating; positive sheds cooling.</param>
internal sealed record Command(string Home, CommandAction Action, Instant From, Instant Until, double? ChangeK = null)
{
    /// <summary>No setpoint is moved further, whatever a household allows.</summary>
    public const double MostChangeK = 10;

    /// <summary>For a power setpoint alone: what the heat pump draws, backup heater included.</summary>
    public double? PowerKw { get; init; }

    /// <summary>Whether that power heats the tank rather than the rooms.</summary>
    public bool? HeatsWater { get; init; }

    /// <summary>Whether it holds the appliance back, and so counts towards a home's tiredness and teaches about blocks.</summary>
    public bool IsPause() => Action is CommandAction.Block or CommandAction.Setpoint;
}
