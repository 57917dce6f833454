using Hearthflex.Numerics;

namespace Hearthflex.Simulation.Stock;

internal enum Emitter
{
    /// <summary>A fan or a convector: heat reaches the room within minutes.</summary>
    Air,
    Radiators,
    Floor,
}

/// <summary>
/// Four heat stores in a chain: supply (water or coil) → emitter → room ↔ mass. Room and mass both lose heat to
/// the outdoors. The room is its air, furniture and the skin of its walls.
/// </summary>
internal sealed record Dwelling
{
    public required Emitter Emitter { get; init; }

    /// <summary>The steady loss per kelvin between room and outdoors, by both paths.</summary>
    public required double LossKwPerK { get; init; }

    /// <summary>The part of the loss that bypasses the mass: windows and ventilation.</summary>
    public required double DirectLossShare { get; init; }

    public required double RoomKwhPerK { get; init; }

    public required double MassKwhPerK { get; init; }

    public required double RoomToMassKwPerK { get; init; }

    public required double SupplyKwhPerK { get; init; }

    public required double SupplyToEmitterKwPerK { get; init; }

    public required double EmitterKwhPerK { get; init; }

    public required double EmitterToRoomKwPerK { get; init; }

    /// <summary>The area of a perfect window that would let in as much sun.</summary>
    public required double SolarApertureM2 { get; init; }

    /// <summary>How much warmer it is here than at the weather station.</summary>
    public required double MicroclimateK { get; init; }

    /// <summary>The outer leg of the path through the mass, whose two legs in series carry the rest of the loss.</summary>
    public double MassToOutdoorsKwPerK => 1 / (1 / (LossKwPerK * (1 - DirectLossShare)) - 1 / RoomToMassKwPerK);

    /// <summary>How far the supply must stand above the room to deliver one kilowatt.</summary>
    public double SupplyKPerKw => 1 / SupplyToEmitterKwPerK + 1 / EmitterToRoomKwPerK;

    public double DesignLoadKw(double outdoorC) => LossKwPerK * (21 - outdoorC);

    public static Dwelling Draw(HomeKind kind, FleetMix mix, SeededRandom random)
    {
        var heatPump = kind is HomeKind.OnOffHeatPump or HomeKind.ModulatingHeatPump;
        var wet = heatPump ? random.Happens(mix.WetShare) : kind == HomeKind.NoElectricHeating;
        var emitter = !wet ? Emitter.Air : heatPump && random.Happens(0.5) ? Emitter.Floor : Emitter.Radiators;
        var area = random.Skewed(kind == HomeKind.Resistive ? 105 : 145, 0.25);

        // Floor heating goes with newer houses, radiators with older ones.
        var usualWPerM2K = emitter switch { Emitter.Floor => 1.0, Emitter.Radiators => 1.45, _ => 1.25 };
        var loss = area / 1000 * random.Skewed(usualWPerM2K, 0.25);
        var designKw = loss * (21 - mix.DesignOutdoorC);

        // At the design load: how far each store stands above the next, and how long it lags.
        var (supplyK, supplyMinutes, emitterK, emitterMinutes) = emitter switch
        {
            Emitter.Floor => (random.Between(5, 8), random.Between(20, 45), random.Between(4, 7), random.Between(120, 300)),
            Emitter.Radiators => (random.Between(4, 6), random.Between(15, 35), random.Between(16, 26), random.Between(15, 35)),
            _ => (6, 3, 6, random.Between(4, 7)),
        };
        return new Dwelling
        {
            Emitter = emitter,
            LossKwPerK = loss,
            DirectLossShare = random.Between(0.4, 0.6),
            RoomKwhPerK = area / 1000 * random.Between(10, 20),

            // The classes of ISO 13790 run from 22 Wh/m²K (very light) to 103 (very heavy); wet systems go with masonry.
            MassKwhPerK = area / 1000 * (wet ? random.Between(45, 100) : random.Between(25, 65)),
            RoomToMassKwPerK = area / 1000 * random.Between(7, 11),
            SupplyToEmitterKwPerK = designKw / supplyK,
            SupplyKwhPerK = designKw / supplyK * supplyMinutes / 60,
            EmitterToRoomKwPerK = designKw / emitterK,
            EmitterKwhPerK = designKw / emitterK * emitterMinutes / 60,
            SolarApertureM2 = area * random.Between(0.015, 0.045),
            MicroclimateK = random.Around(0, 0.7),
        };
    }
}
