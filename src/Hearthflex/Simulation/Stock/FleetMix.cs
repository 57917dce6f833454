using System.Text.Json.Serialization;
using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Simulation.Stock;

/// <summary>What a fleet is made of: a weight for each kind of home, then the share of homes with each feature.</summary>
public sealed record FleetMix
{
    /// <summary>Like Swiss ripple control, which locks for an hour or two at a time and up to four hours a day.</summary>
    private static readonly LockPeriod[][] UsualLockGroups =
        [.. ((string[])["08:00-10:00;19:00-21:00", "11:00-12:00;17:00-19:00", "Mon-Fri 11:15-12:15;Mon-Fri 16:15-18:15"])
            .Select(text => LockPeriod.Parse(text)!)];

    /// <summary>The weight of homes whose heat pump is either on or off.</summary>
    public double OnOffHeatPumps { get; init; } = 0.4;

    /// <summary>The weight of homes whose heat pump varies its power.</summary>
    public double ModulatingHeatPumps { get; init; } = 0.3;

    /// <summary>The weight of homes with electric heaters.</summary>
    public double Resistive { get; init; } = 0.15;

    /// <summary>The weight of homes heated by fuel and cooled by electricity.</summary>
    public double AirConditioners { get; init; } = 0.05;

    /// <summary>The weight of homes heated by fuel and not cooled.</summary>
    public double NoElectricHeating { get; init; } = 0.1;

    /// <summary>Of heat pumps, those that heat radiators or a floor. The others blow air.</summary>
    [JsonInclude]
    internal double WetShare { get; init; } = 0.65;

    /// <summary>Of wet heat pumps, those that also heat a hot water tank.</summary>
    [JsonInclude]
    internal double TankShare { get; init; } = 0.7;

    /// <summary>Of heat pumps that blow air, those that also cool.</summary>
    [JsonInclude]
    internal double ReversibleShare { get; init; } = 0.8;

    /// <summary>Of heat pumps, those with a backup heater.</summary>
    [JsonInclude]
    internal double BackupShare { get; init; } = 0.5;

    [JsonInclude]
    internal double SetbackShare { get; init; } = 0.3;

    /// <summary>Of homes with no tank on a heat pump, those with an electric water heater on a night timer.</summary>
    [JsonInclude]
    internal double NightWaterHeaterShare { get; init; } = 0.35;

    [JsonInclude]
    internal double CarShare { get; init; } = 0.15;

    [JsonInclude]
    internal double SolarShare { get; init; } = 0.15;

    /// <summary>Of homes heated or cooled by electricity, those whose thermostat is connected and keeps a log.</summary>
    public double ThermostatShare { get; init; }

    /// <summary>Of homes heated by electricity, those whose utility locks the heating at the same hours day after day.</summary>
    public double LockShare { get; init; }

    /// <summary>The schedules that locked homes are spread over.</summary>
    internal LockPeriod[][] LockGroups { get; init; } = UsualLockGroups;

    /// <summary>The outdoor temperature that heating is sized for, in °C.</summary>
    public double DesignOutdoorC { get; init; } = -10;

    /// <summary>The weights in the order of <see cref="HomeKind"/>.</summary>
    private double[] Weights => [NoElectricHeating, OnOffHeatPumps, ModulatingHeatPumps, Resistive, AirConditioners];

    internal static FleetMix Only(HomeKind kind) => new()
    {
        NoElectricHeating = kind == HomeKind.NoElectricHeating ? 1 : 0,
        OnOffHeatPumps = kind == HomeKind.OnOffHeatPump ? 1 : 0,
        ModulatingHeatPumps = kind == HomeKind.ModulatingHeatPump ? 1 : 0,
        Resistive = kind == HomeKind.Resistive ? 1 : 0,
        AirConditioners = kind == HomeKind.AirConditioner ? 1 : 0,
    };

    internal HomeKind Draw(SeededRandom random)
    {
        var weights = Weights;
        var left = random.Between(0, weights.Sum());
        var kind = 0;
        while (kind < weights.Length - 1 && left >= weights[kind])
        {
            left -= weights[kind++];
        }

        return (HomeKind)kind;
    }

    internal void Check()
    {
        if (!Weights.All(weight => double.IsFinite(weight) && weight >= 0) || Weights.Sum() == 0)
        {
            throw new InputException("The fleet's mix of kinds cannot be used. Give weights of 0 or more, at least one above 0.");
        }

        Bounds.Within("share of wet heat pumps", WetShare, 0, 1);
        Bounds.Within("share of tanks", TankShare, 0, 1);
        Bounds.Within("share of reversible heat pumps", ReversibleShare, 0, 1);
        Bounds.Within("share of backup heaters", BackupShare, 0, 1);
        Bounds.Within("share of night setback", SetbackShare, 0, 1);
        Bounds.Within("share of night water heaters", NightWaterHeaterShare, 0, 1);
        Bounds.Within("share of cars", CarShare, 0, 1);
        Bounds.Within("share of solar roofs", SolarShare, 0, 1);
        Bounds.Within("share of connected thermostats", ThermostatShare, 0, 1);
        Bounds.Within("share of locked homes", LockShare, 0, 1);
        Bounds.Within("design temperature", DesignOutdoorC, -25, 5);
    }
}
