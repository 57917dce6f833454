using Hearthflex.Series;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation;

/// <summary>What to record of a run.</summary>
internal sealed record Recording
{
    /// <summary>The meter's interval: whole minutes from 1 to 60.</summary>
    public Duration Step { get; init; } = Duration.FromMinutes(15);

    /// <summary>The part of the run to keep; null is all of it.</summary>
    public Interval? Window { get; init; }

    /// <summary>The chance that a gap begins in a meter's readings on any day.</summary>
    public double GapsPerDay { get; init; } = 0.02;

    /// <summary>Whether to keep <see cref="HomeHistory.Truth"/>, which takes four times the memory of the meter.</summary>
    public bool Truth { get; init; }

    public void Check()
    {
        if (Step.TotalMinutes is < 1 or > 60 || !double.IsInteger(Step.TotalMinutes))
        {
            throw new InputException($"A meter interval of {Step.TotalMinutes} minutes is not simulated. Give 1 to 60 whole minutes.");
        }

        Require.Within("chance of a meter gap", GapsPerDay, 0, 1);
    }
}

/// <summary>One home's run.</summary>
/// <param name="RunningKw">
/// The true mean power of the machine, with its backup heater, over the recorded minutes in which it heated or cooled
/// the rooms; 0 if it never did.
/// </param>
internal sealed record HomeHistory(
    SimulatedHome Home, MeterSeries Meter, double RunningKw, TrueSeries? Truth, LoggedSeries? Thermostat = null);

/// <summary>What a connected thermostat logs at the meter's interval: temperatures at its start, rounded, and the mean power.</summary>
/// <param name="IsCooling">1 in cooling mode, 0 in heating mode.</param>
internal sealed record LoggedSeries(TimeSeries IsCooling, TimeSeries SetpointC, TimeSeries IndoorC, TimeSeries HvacKw);

/// <summary>What a meter hides, as means over its intervals, without gaps. A block stops the three loads.</summary>
/// <param name="HeatingKw">Electricity for heating rooms, with defrost and backup heater.</param>
/// <param name="HotWaterKw">Electricity for the heat pump's tank. A water heater on a night timer is not part of it.</param>
internal sealed record TrueSeries(TimeSeries HeatingKw, TimeSeries CoolingKw, TimeSeries HotWaterKw, TimeSeries IndoorC);
