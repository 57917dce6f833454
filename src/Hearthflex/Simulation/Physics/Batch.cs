using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation.Physics;

/// <summary>Up to <see cref="Column.Homes"/> homes that are stepped together, on one thread.</summary>
internal sealed class Batch(SimulatedHome[] homes, bool vectorised = true)
{
    private readonly Controls _controls = new(homes);
    private readonly Machines _machines = new(homes);
    private readonly Dwellings _dwellings = new(homes);

    public SimulatedHome[] Homes => homes;

    /// <summary>Every store at the temperature it would settle at in steady weather, so that a short warm-up will do.</summary>
    public BatchState Settled(double outdoorC)
    {
        return new BatchState
        {
            RoomC = Column.Of(homes, RoomC),
            MassC = Column.Of(homes, home =>
                RoomC(home) - LossKw(home) * (1 - home.Dwelling.DirectLossShare) / home.Dwelling.RoomToMassKwPerK),
            EmitterC = Column.Of(homes, home => RoomC(home) + Math.Max(0, LossKw(home)) / home.Dwelling.EmitterToRoomKwPerK),
            SupplyC = Column.Of(homes, home => RoomC(home) + Math.Max(0, LossKw(home)) * home.Dwelling.SupplyKPerKw),
            TankC = Column.Of(homes, home => home.Plant.TankSetpointC),
        };

        // People, appliances and sun keep an unheated home about 4 K above the outdoors.
        double RoomC(SimulatedHome home) => Math.Clamp(
            outdoorC + 4, home.Household.HeatingSetpointC, home.Plant.CoolKw > 0 ? home.Household.CoolingSetpointC : 100);

        double LossKw(SimulatedHome home) => home.Dwelling.LossKwPerK * (RoomC(home) - outdoorC);
    }

    /// <summary>Advances <paramref name="state"/> by one minute.</summary>
    public void Step(BatchState state, in Outdoors outdoors, in Doings doings)
    {
        if (vectorised)
        {
            Step<VectorLanes>(state, outdoors, doings);
        }
        else
        {
            Step<ScalarLane>(state, outdoors, doings);
        }
    }

    private void Step<T>(BatchState state, in Outdoors outdoors, in Doings doings)
        where T : struct, ILanes<T>
    {
        _controls.Step<T>(state, outdoors, doings);
        _machines.Step<T>(state, outdoors);
        _dwellings.Step<T>(state, outdoors, doings);
    }
}
