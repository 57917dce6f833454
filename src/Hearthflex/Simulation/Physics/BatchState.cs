namespace Hearthflex.Simulation.Physics;

/// <summary>All that changes in a batch of homes. A copy is a snapshot from which another history can branch.</summary>
internal sealed class BatchState
{
    // Heat stores.
    public Column RoomC, MassC, EmitterC, SupplyC, TankC;

    // What commands impose: the number of blocks in force, and the move of the setpoint. A power limit belongs here too.
    public Column Blocks, CommandedShiftK;

    // The controls' masks.
    public Column CoolingMode, RoomCalls, TankCalls, Running, BackupOn;

    // The controls' numbers. The level is the share of full output.
    public Column SetpointC, MinutesInState, Level, SettledLevel, Frost, DefrostMinutesLeft;

    // Heat delivered in the last minute.
    public Column SupplyHeatKw, TankHeatKw;

    // Electricity used in the last minute. The meter's is net of the solar roof.
    public Column HeatingKw, CoolingKw, HotWaterKw, MeterKw;

    public BatchState Copy() => (BatchState)MemberwiseClone();
}
