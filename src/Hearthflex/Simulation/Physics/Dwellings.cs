using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation.Physics;

/// <summary>
/// Moves heat between the stores of each <see cref="Dwelling"/> and its tank for a minute, and reads the meter.
/// </summary>
internal sealed class Dwellings(SimulatedHome[] homes)
{
    private const double StepHours = 1 / 60.0;
    private const double WaterKwhPerLitreK = 4.186 / 3600;
    private const float TankLossKwPerK = 0.002f;
    private const float MainsC = 10;
    private const float TapC = 40;

    /// <summary>The share of the sun that warms the room at once. The rest falls on the mass.</summary>
    private const float SunToRoom = 0.4f;

    /// <summary>How far the sun warms the outside of walls and roof, on average over their sunny and shaded sides.</summary>
    private const float SolAirKPerKwM2 = 12;

    /// <summary>What a solar roof delivers of its rating, after heat, wiring and inverter.</summary>
    private const double PerformanceRatio = 0.82;

    // Conductances in kW/K.
    private readonly Column _supplyToEmitter = Column.Of(homes, home => home.Dwelling.SupplyToEmitterKwPerK);
    private readonly Column _emitterToRoom = Column.Of(homes, home => home.Dwelling.EmitterToRoomKwPerK);
    private readonly Column _roomToMass = Column.Of(homes, home => home.Dwelling.RoomToMassKwPerK);
    private readonly Column _roomToOutdoors = Column.Of(homes, home => home.Dwelling.LossKwPerK * home.Dwelling.DirectLossShare);
    private readonly Column _massToOutdoors = Column.Of(homes, home => home.Dwelling.MassToOutdoorsKwPerK);

    // How many kelvins a kilowatt adds in one step.
    private readonly Column _supplyRise = Column.Of(homes, home => StepHours / home.Dwelling.SupplyKwhPerK);
    private readonly Column _emitterRise = Column.Of(homes, home => StepHours / home.Dwelling.EmitterKwhPerK);
    private readonly Column _roomRise = Column.Of(homes, home => StepHours / home.Dwelling.RoomKwhPerK);
    private readonly Column _massRise = Column.Of(homes, home => StepHours / home.Dwelling.MassKwhPerK);
    private readonly Column _tankRise = Column.Of(homes, home =>
        home.Plant.TankLitres > 0 ? StepHours / (home.Plant.TankLitres * WaterKwhPerLitreK) : 0);

    private readonly Column _microclimateK = Column.Of(homes, home => home.Dwelling.MicroclimateK);
    private readonly Column _apertureM2 = Column.Of(homes, home => home.Dwelling.SolarApertureM2);
    private readonly Column _solarKw = Column.Of(homes, home => home.Household.SolarPeakKw * PerformanceRatio);

    public void Step<T>(BatchState state, in Outdoors outdoors, in Doings doings)
        where T : struct, ILanes<T>
    {
        for (var i = 0; i < Column.Homes; i += T.Count)
        {
            var supply = T.Load(state.SupplyC, i);
            var emitter = T.Load(state.EmitterC, i);
            var room = T.Load(state.RoomC, i);
            var mass = T.Load(state.MassC, i);
            var tank = T.Load(state.TankC, i);
            var outside = T.Load(_microclimateK, i) + outdoors.TemperatureC;

            var toEmitter = T.Load(_supplyToEmitter, i) * (supply - emitter);
            var toRoom = T.Load(_emitterToRoom, i) * (emitter - room);
            var toMass = T.Load(_roomToMass, i) * (room - mass);
            var roomLoss = T.Load(_roomToOutdoors, i) * outdoors.Draught * (room - outside);
            var massLoss = T.Load(_massToOutdoors, i) * (mass - outside - SolAirKPerKwM2 * outdoors.RoofSunKwM2);
            var sun = T.Load(_apertureM2, i) * outdoors.WallSunKwM2;
            var gain = T.Load(doings.GainKw, i) + sun * SunToRoom;

            // A tank colder than the tap gives less heat than was asked for. It stands outside the heated rooms.
            var drawn = T.Load(doings.HotWaterKw, i) * T.Min(1, (tank - MainsC) * (1 / (TapC - MainsC)));
            var tankLoss = drawn + (tank - 15) * TankLossKwPerK;

            (supply + T.Load(_supplyRise, i) * (T.Load(state.SupplyHeatKw, i) - toEmitter)).Store(ref state.SupplyC, i);
            (emitter + T.Load(_emitterRise, i) * (toEmitter - toRoom)).Store(ref state.EmitterC, i);
            (room + T.Load(_roomRise, i) * (toRoom + gain - toMass - roomLoss)).Store(ref state.RoomC, i);
            (mass + T.Load(_massRise, i) * (toMass + sun * (1 - SunToRoom) - massLoss)).Store(ref state.MassC, i);
            (tank + T.Load(_tankRise, i) * (T.Load(state.TankHeatKw, i) - tankLoss)).Store(ref state.TankC, i);

            var plantKw = T.Load(state.HeatingKw, i) + T.Load(state.CoolingKw, i) + T.Load(state.HotWaterKw, i);
            (plantKw + T.Load(doings.ElectricityKw, i) - T.Load(_solarKw, i) * outdoors.RoofSunKwM2).Store(ref state.MeterKw, i);
        }
    }
}
