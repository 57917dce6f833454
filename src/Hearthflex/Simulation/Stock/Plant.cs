using Hearthflex.Numerics;

namespace Hearthflex.Simulation.Stock;

/// <summary>What heats and cools a home, and its controls. The defaults are those of a plain heater.</summary>
internal sealed record Plant
{
    /// <summary>The source temperature at which <see cref="HeatKw"/> is rated.</summary>
    public const float RatedSourceC = 7;

    /// <summary>Heat delivered at full output.</summary>
    public required double HeatKw { get; init; }

    /// <summary>Half the thermostat's dead band.</summary>
    public required double BandK { get; init; }

    /// <summary>
    /// The share of the emitter's excess over the room that the thermostat feels, through the stream of air or an anticipator.
    /// It shortens the cycles.
    /// </summary>
    public double Anticipation { get; init; }

    public bool BurnsFuel { get; init; }

    /// <summary>The compressor's share of the Carnot COP; 0 if there is no compressor.</summary>
    public double CarnotShare { get; init; }

    /// <summary>The share of <see cref="HeatKw"/> lost with each kelvin that the source cools.</summary>
    public double OutputSlopePerK { get; init; }

    public bool GroundSource { get; init; }

    /// <summary>Sensible cooling at 35 °C; 0 if it cannot cool.</summary>
    public double CoolKw { get; init; }

    /// <summary>The least share of full output it can run at: 1 unless it modulates.</summary>
    public double MinimumLevel { get; init; } = 1;

    public int MinimumRunMinutes { get; init; }

    public int MinimumRestMinutes { get; init; }

    /// <summary>How long after a block it waits, while its pumps start, before the compressor does.</summary>
    public int RestartMinutes { get; init; }

    /// <summary>False if it follows its heating curve alone, whatever the rooms are at.</summary>
    public bool HasRoomSensor { get; init; } = true;

    /// <summary>How much a kelvin of supply temperature below the heating curve counts beside a kelvin of the room.</summary>
    public double CurveWeight { get; init; }

    /// <summary>The heating curve's slope as a share of the right one.</summary>
    public double CurveSetting { get; init; } = 1;

    /// <summary>Heating is off while the mean outdoor temperature of the last day is above this.</summary>
    public double HeatingLimitC { get; init; } = 18;

    /// <summary>Running time between defrosts in the worst weather.</summary>
    public double FrostMinutes { get; init; } = double.PositiveInfinity;

    public int DefrostMinutes { get; init; }

    public double BackupKw { get; init; }

    /// <summary>The backup heater is locked out above this outdoor temperature.</summary>
    public double BackupBelowC { get; init; }

    /// <summary>The hot water tank that the heat pump charges; 0 if there is none.</summary>
    public double TankLitres { get; init; }

    public double TankSetpointC { get; init; } = 50;

    public static Plant Draw(HomeKind kind, Dwelling dwelling, FleetMix mix, SeededRandom random)
    {
        var designKw = dwelling.DesignLoadKw(mix.DesignOutdoorC);
        var heater = new Plant
        {
            HeatKw = designKw * random.Between(1.15, 1.7),
            BandK = random.Between(0.15, 0.45),
            Anticipation = dwelling.Emitter == Emitter.Air ? random.Between(0.02, 0.07) : random.Between(0.01, 0.03),
            HeatingLimitC = random.Between(14, 18),
        };
        return kind switch
        {
            HomeKind.Resistive => heater,
            HomeKind.NoElectricHeating => heater with { BurnsFuel = true },
            HomeKind.AirConditioner =>
                WithCompressor(heater, random) with { BurnsFuel = true, CoolKw = CoolingKw(dwelling, random) },
            _ => HeatPump(WithCompressor(heater, random), kind == HomeKind.ModulatingHeatPump, dwelling, mix, random),
        };
    }

    private static Plant WithCompressor(Plant plant, SeededRandom random) => plant with
    {
        CarnotShare = random.Between(0.4, 0.52),
        MinimumRunMinutes = random.Whole(5, 12),
        MinimumRestMinutes = random.Whole(4, 12),
    };

    /// <summary>For 35 °C outside and 24 °C inside, with sun and a kilowatt of people and appliances.</summary>
    private static double CoolingKw(Dwelling dwelling, SeededRandom random) =>
        (11 * dwelling.LossKwPerK + 0.5 * dwelling.SolarApertureM2 + 1) * random.Between(1.1, 1.6);

    private static Plant HeatPump(Plant plant, bool modulates, Dwelling dwelling, FleetMix mix, SeededRandom random)
    {
        var wet = dwelling.Emitter != Emitter.Air;
        var ground = wet && random.Happens(0.25);
        var backup = random.Happens(mix.BackupShare);
        var designKw = dwelling.DesignLoadKw(mix.DesignOutdoorC);

        // Heating curves rule all wet systems but some on/off ones with radiators.
        var curve = wet && (modulates || dwelling.Emitter == Emitter.Floor || random.Happens(0.7));

        // An inverter makes up for some of the cold by running faster.
        var slope = modulates ? random.Between(0.008, 0.016) : random.Between(0.018, 0.026);
        var sourceC = ground ? 3 + 0.15 * mix.DesignOutdoorC : mix.DesignOutdoorC;
        var coverage = backup ? random.Between(0.8, 1.15) : random.Between(1.15, 1.5);
        return plant with
        {
            HeatKw = designKw * coverage / (1 + slope * (sourceC - RatedSourceC)),
            OutputSlopePerK = slope,
            GroundSource = ground,
            CoolKw = !wet && random.Happens(mix.ReversibleShare) ? CoolingKw(dwelling, random) : 0,
            MinimumLevel = modulates ? random.Between(0.2, 0.35) : 1,
            BandK = curve ? random.Between(0.4, 0.7) : plant.BandK,
            Anticipation = curve ? 0 : plant.Anticipation,
            CurveWeight = curve ? random.Between(0.18, 0.3) : 0,
            CurveSetting = random.Between(0.9, 1.1),
            FrostMinutes = ground ? double.PositiveInfinity : random.Between(45, 90),
            DefrostMinutes = random.Whole(4, 8),
            BackupKw = backup ? 3 * Math.Ceiling(designKw * (wet ? 0.5 : 0.8) / 3) : 0,
            BackupBelowC = mix.DesignOutdoorC + (wet ? random.Between(4, 10) : random.Between(8, 15)),
            TankLitres = wet && random.Happens(mix.TankShare) ? random.Between(180, 300) : 0,
            TankSetpointC = random.Between(47, 54),

            // Swiss heat pumps peak in the second quarter of an hour after a lock, and win back less than a room would ask for.
            RestartMinutes = wet ? random.Whole(2, 8) : 0,
            HasRoomSensor = !curve || random.Happens(0.5),
        };
    }
}
