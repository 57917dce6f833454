using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Simulation.Stock;

/// <summary>The people of a home, their habits and their appliances. Times are minutes after local midnight.</summary>
internal sealed record Household
{
    public required int People { get; init; }

    public required int WakeMinute { get; init; }

    public required int BedMinute { get; init; }

    public required bool OutOnWeekdays { get; init; }

    public required double HeatingSetpointC { get; init; }

    public required double CoolingSetpointC { get; init; }

    /// <summary>How far the heating setpoint drops at night.</summary>
    public required double SetbackK { get; init; }

    public required double StandbyKw { get; init; }

    /// <summary>Scales lights and electronics, and how often appliances are used.</summary>
    public required double Activity { get; init; }

    public required int FridgeCycleMinutes { get; init; }

    public required bool HasDryer { get; init; }

    /// <summary>An electric water heater on a night timer, which no command reaches; 0 if there is none.</summary>
    public required double NightWaterHeaterKw { get; init; }

    /// <summary>When the night tariff starts; it may be after the next midnight.</summary>
    public required int NightTimerMinute { get; init; }

    public required double CarChargerKw { get; init; }

    public required bool ChargesOnTimer { get; init; }

    public required double SolarPeakKw { get; init; }

    /// <summary>When its utility keeps the plant off.</summary>
    public required LockPeriod[] Locks { get; init; }

    public static Household Draw(Plant plant, FleetMix mix, SeededRandom random)
    {
        var people = random.Whole(1, 3) + random.Whole(0, 1) + (random.Happens(0.15) ? 1 : 0);
        var heatingSetpoint = Math.Round(2 * random.Around(21, 0.9)) / 2;
        return new Household
        {
            People = people,
            WakeMinute = (int)random.Around(6.6 * 60, 40),
            BedMinute = (int)random.Around(22.7 * 60, 40),
            OutOnWeekdays = random.Happens(0.55),
            HeatingSetpointC = heatingSetpoint,
            CoolingSetpointC = heatingSetpoint + random.Between(2.5, 4.5),
            SetbackK = Some(mix.SetbackShare, random.Between(1.5, 3.5)),
            StandbyKw = random.Skewed(0.11, 0.45),
            Activity = random.Skewed(0.55 + 0.17 * people, 0.25),
            FridgeCycleMinutes = random.Whole(40, 90),
            HasDryer = random.Happens(0.55),
            NightWaterHeaterKw = Some(plant.TankLitres > 0 ? 0 : mix.NightWaterHeaterShare, random.Between(2, 4.5)),
            NightTimerMinute = 22 * 60 + 30 * random.Whole(0, 8),
            CarChargerKw = Some(mix.CarShare, random.Whole(0, 3) switch { 0 => 2.3, 1 => 3.7, 2 => 7.4, _ => 11 }),
            ChargesOnTimer = random.Happens(0.4),
            SolarPeakKw = Some(mix.SolarShare, random.Between(3, 10)),
            Locks = random.Happens(mix.LockShare) && !plant.BurnsFuel
                ? mix.LockGroups[random.Whole(0, mix.LockGroups.Length - 1)] : [],
        };

        double Some(double share, double value) => random.Happens(share) ? value : 0;
    }
}
