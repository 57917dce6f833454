using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Simulation.Stock;
using Hearthflex.Thermal;

namespace Hearthflex.Simulation;

/// <summary>One simulated home's run.</summary>
public sealed record HomeHistory
{
    internal HomeHistory(
        SimulatedHome home, MeterSeries meter, double runningKw, TrueSeries? truth, LoggedSeries? thermostat = null)
    {
        Home = home;
        Meter = meter;
        RunningKw = runningKw;
        Truth = truth;
        Thermostat = thermostat;
    }

    internal SimulatedHome Home { get; }

    internal MeterSeries Meter { get; }

    /// <summary>
    /// The true mean power of the machine and its backup heater, in kW, over the recorded minutes in which it heated or cooled
    /// the rooms; 0 if it never did.
    /// </summary>
    public double RunningKw { get; }

    /// <summary>What the meter hides; null unless <see cref="Recording.Truth"/> asked for it.</summary>
    public TrueSeries? Truth { get; }

    internal LoggedSeries? Thermostat { get; }

    /// <summary>The home's id.</summary>
    public string Id => Home.Id;

    /// <summary>What the home truly heats or cools with.</summary>
    public Appliance Appliance => Home.Appliance;

    /// <summary>What its meter recorded: the mean net power of each interval in kW, with gaps.</summary>
    public TimeSeries MeterKw => Meter.Kw;

    /// <summary>What its connected thermostat logged; null if it has none (see <see cref="FleetMix.ThermostatShare"/>).</summary>
    public ThermostatLog? ToThermostatLog()
    {
        if (Thermostat is not { } logged)
        {
            return null;
        }

        var modes =
            Array.ConvertAll(logged.IsCooling.Values.ToArray(), cools => cools > 0 ? ThermostatMode.Cool : ThermostatMode.Heat);
        return new ThermostatLog(Id, logged.IndoorC, modes) { SetpointC = logged.SetpointC, HvacKw = logged.HvacKw };
    }
}

/// <summary>
/// What a connected thermostat logs at the meter's interval: temperatures at its start, rounded, and the mean power.
/// </summary>
/// <param name="IsCooling">1 in cooling mode, 0 in heating mode.</param>
internal sealed record LoggedSeries(TimeSeries IsCooling, TimeSeries SetpointC, TimeSeries IndoorC, TimeSeries HvacKw);

/// <summary>What a meter hides, as means over its intervals, without gaps. A block stops the three loads.</summary>
public sealed record TrueSeries
{
    internal TrueSeries(TimeSeries heatingKw, TimeSeries coolingKw, TimeSeries hotWaterKw, TimeSeries indoorC)
    {
        HeatingKw = heatingKw;
        CoolingKw = coolingKw;
        HotWaterKw = hotWaterKw;
        IndoorC = indoorC;
    }

    /// <summary>Electricity for heating rooms, with defrost and backup heater, in kW.</summary>
    public TimeSeries HeatingKw { get; }

    /// <summary>Electricity for cooling rooms, in kW.</summary>
    public TimeSeries CoolingKw { get; }

    /// <summary>Electricity for the heat pump's tank, in kW. A water heater on a night timer is not part of it.</summary>
    public TimeSeries HotWaterKw { get; }

    /// <summary>The temperature of the rooms, in °C.</summary>
    public TimeSeries IndoorC { get; }
}
