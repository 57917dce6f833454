using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation.Physics;

/// <summary>Thermostats and controllers: they decide what runs in the coming minute, and how hard.</summary>
internal sealed class Controls(SimulatedHome[] homes)
{
    private const float TankBandK = 7;
    private const float CoolingSeasonC = 12;

    /// <summary>How far below its dead band a home must fall to start the backup heater.</summary>
    private const float BackupDroopK = 1;

    /// <summary>The heat of people and appliances that a heating curve counts on.</summary>
    private const float UsualGainKw = 0.5f;

    // A modulating compressor's PI controller.
    private const float LevelPerK = 0.45f;
    private const float LevelPerKMinute = LevelPerK / 60;

    private readonly Column _heatingSetpointC = Column.Of(homes, home => home.Household.HeatingSetpointC);
    private readonly Column _coolingSetpointC = Column.Of(homes, home => home.Household.CoolingSetpointC);
    private readonly Column _coolsAboveC = Column.Of(homes, home =>
        home.Plant.CoolKw > 0
            ? (home.Household.HeatingSetpointC + home.Household.CoolingSetpointC) / 2
            : double.PositiveInfinity);
    private readonly Column _bandK = Column.Of(homes, home => home.Plant.BandK);
    private readonly Column _anticipation = Column.Of(homes, home => home.Plant.Anticipation);
    private readonly Column _heatingLimitC = Column.Of(homes, home => home.Plant.HeatingLimitC);
    private readonly Column _roomWeight = Column.Of(homes, home => home.Plant.HasRoomSensor ? 1 : 0);
    private readonly Column _curveWeight = Column.Of(homes, home => home.Plant.CurveWeight);
    private readonly Column _curveKPerKw = Column.Of(homes, home => home.Plant.CurveSetting * home.Dwelling.SupplyKPerKw);
    private readonly Column _lossKwPerK = Column.Of(homes, home => home.Dwelling.LossKwPerK);
    private readonly Column _tankSetpointC =
        Column.Of(homes, home => home.Plant.TankLitres > 0 ? home.Plant.TankSetpointC : -100);
    private readonly Column _burnsFuel = Column.Of(homes, home => home.Plant.BurnsFuel ? 1 : 0);
    private readonly Column _minimumRun = Column.Of(homes, home => home.Plant.MinimumRunMinutes);
    private readonly Column _minimumRest = Column.Of(homes, home => home.Plant.MinimumRestMinutes);

    // A block's rest is counted only so far that the delay of the restart is still to come.
    private readonly Column _restInBlock = Column.Of(homes, home => home.Plant.MinimumRestMinutes - home.Plant.RestartMinutes);
    private readonly Column _minimumLevel = Column.Of(homes, home => home.Plant.MinimumLevel);
    private readonly Column _backupBelowC = Column.Of(homes, home => home.Plant.BackupBelowC);

    public void Step<T>(BatchState state, in Outdoors outdoors, in Doings doings)
        where T : struct, ILanes<T>
    {
        for (var i = 0; i < Column.Homes; i += T.Count)
        {
            // The mode holds while the machine runs.
            var room = T.Load(state.RoomC, i);
            var wasRunning = T.Load(state.Running, i);
            var warm = (room > T.Load(_coolsAboveC, i)) & ((T)outdoors.DayMeanC > CoolingSeasonC);
            var cooling = T.If(wasRunning, T.Load(state.CoolingMode, i), warm);

            // The need is how far the home is on the wrong side of its setpoint.
            var setpoint = T.Load(_heatingSetpointC, i) + T.Load(doings.SetpointShiftK, i) + T.Load(state.CommandedShiftK, i);
            var coolingSetpoint = T.Load(_coolingSetpointC, i) + T.Load(state.CommandedShiftK, i);
            var curveKw = T.Max(0, T.Load(_lossKwPerK, i) * (setpoint - outdoors.TemperatureC) - UsualGainKw);
            var belowCurve = setpoint + curveKw * T.Load(_curveKPerKw, i) - T.Load(state.SupplyC, i);
            var felt = room + T.Load(_anticipation, i) * (T.Load(state.EmitterC, i) - room);
            var heatingNeed = T.Load(_roomWeight, i) * (setpoint - felt) + T.Load(_curveWeight, i) * belowCurve;
            var need = T.If(cooling, felt - coolingSetpoint, heatingNeed);

            var band = T.Load(_bandK, i);
            var inSeason = cooling | (T.Load(_heatingLimitC, i) > outdoors.DayMeanC);
            var roomCalls = inSeason & (need > T.If(T.Load(state.RoomCalls, i), 0 - band, band));
            var minutes = T.Load(state.MinutesInState, i);
            var held = minutes < T.If(wasRunning, T.Load(_minimumRun, i), T.Load(_minimumRest, i));

            // A run that began for the tank serves out its minimum there, unless the rooms want heat.
            var tankCalled = T.Load(state.TankCalls, i);
            var tankCalls = (T.Load(state.TankC, i) < T.Load(_tankSetpointC, i) - T.If(tankCalled, 0, TankBandK))
                | (tankCalled & wasRunning & held & !roomCalls);

            // A block or lock overrides the minimum run time, but does not reach a boiler or furnace.
            var free = !((T.Load(state.Blocks, i) + T.Load(doings.Locks, i) > 0) & (cooling | (T.Load(_burnsFuel, i) < 1)));
            var running = free & T.If(held, wasRunning, roomCalls | tankCalls);
            var inState = T.If(T.If(running, wasRunning, !wasRunning), minutes + 1, 1);

            // The integral rests while the room is not being served, so that it does not wind up in a block.
            var least = T.Load(_minimumLevel, i);
            var settled = T.Load(state.SettledLevel, i) + T.If(running & !tankCalls, need * LevelPerKMinute, 0);
            settled = T.Min(1, T.Max(least, settled));
            var level = T.If(tankCalls, 1, T.Min(1, T.Max(least, settled + need * LevelPerK)));

            var farBehind = need > T.If(T.Load(state.BackupOn, i), 0, band + BackupDroopK);
            var backup = running & roomCalls & farBehind & !cooling & (T.Load(_backupBelowC, i) > outdoors.TemperatureC);

            cooling.Store(ref state.CoolingMode, i);
            T.If(cooling, coolingSetpoint, setpoint).Store(ref state.SetpointC, i);
            roomCalls.Store(ref state.RoomCalls, i);
            tankCalls.Store(ref state.TankCalls, i);
            running.Store(ref state.Running, i);
            backup.Store(ref state.BackupOn, i);
            T.If(free, inState, T.Min(inState, T.Load(_restInBlock, i))).Store(ref state.MinutesInState, i);
            settled.Store(ref state.SettledLevel, i);
            T.If(running, level, 0).Store(ref state.Level, i);
        }
    }
}
