using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation.Physics;

/// <summary>Heat pumps, heaters and air conditioners: the heat they move in a minute and the electricity it takes.</summary>
internal sealed class Machines(SimulatedHome[] homes)
{
    private const float Kelvin = 273.15f;

    // The refrigerant condenses above what it heats and evaporates below what it cools.
    private const float CondenserK = 5;
    private const float EvaporatorK = 8;
    private const float LeastLiftK = 20;

    /// <summary>Cooling also dries the air, which takes power and leaves the temperature as it is.</summary>
    private const float SensibleShare = 0.78f;

    // A defrost runs the cycle backwards: it takes heat from the home, at reduced power.
    private const float DefrostHeatShare = -0.4f;
    private const float DefrostPowerShare = 0.55f;

    private readonly Column _heatKw = Column.Of(homes, home => home.Plant.HeatKw);
    private readonly Column _coolKw = Column.Of(homes, home => home.Plant.CoolKw);
    private readonly Column _outputSlope = Column.Of(homes, home => home.Plant.OutputSlopePerK);
    private readonly Column _sourceBaseC = Column.Of(homes, home => home.Plant.GroundSource ? 3 : home.Dwelling.MicroclimateK);
    private readonly Column _sourceSlope = Column.Of(homes, home => home.Plant.GroundSource ? 0.15 : 1);
    private readonly Column _carnotFactor = Column.Of(homes, home => home.Plant.CarnotShare > 0 ? 1 / home.Plant.CarnotShare : 0);
    private readonly Column _heatsByCompressor = Column.Of(homes, home =>
        home.Plant is { CarnotShare: > 0, BurnsFuel: false } ? 1 : 0);
    private readonly Column _heaterKwPerKw = Column.Of(homes, home => home.Plant.BurnsFuel ? 0 : 1);
    private readonly Column _frostPerMinute = Column.Of(homes, home => 1 / home.Plant.FrostMinutes);
    private readonly Column _defrostMinutes = Column.Of(homes, home => home.Plant.DefrostMinutes);
    private readonly Column _backupKw = Column.Of(homes, home => home.Plant.BackupKw);
    private readonly Column _blowsAir = Column.Of(homes, home => home.Dwelling.Emitter == Emitter.Air ? 1 : 0);

    public void Step<T>(BatchState state, in Outdoors outdoors)
        where T : struct, ILanes<T>
    {
        var frosting = outdoors.Frosting;
        for (var i = 0; i < Column.Homes; i += T.Count)
        {
            var cooling = T.Load(state.CoolingMode, i);
            var toTank = T.Load(state.TankCalls, i);
            var level = T.Load(state.Level, i);
            var source = T.Load(_sourceBaseC, i) + T.Load(_sourceSlope, i) * outdoors.TemperatureC;
            var supply = T.Load(state.SupplyC, i);

            var frost = T.Load(state.Frost, i) + T.If(cooling, 0, level * T.Load(_frostPerMinute, i) * frosting);
            var iced = frost > 1;
            var defrostLeft = T.If(iced, T.Load(_defrostMinutes, i), T.Max(0, T.Load(state.DefrostMinutesLeft, i) - 1));
            var defrosting = (defrostLeft > 0) & !cooling;

            var heatKw = T.Load(_heatKw, i) * T.Max(0.2f, 1 + T.Load(_outputSlope, i) * (T.Min(source, 15) - Plant.RatedSourceC));
            var coolKw = T.Load(_coolKw, i) * (1 - (source - 35) * 0.008f);
            var outputKw = level * T.If(cooling, coolKw, heatKw);

            // The COP is a fixed share of Carnot's between the refrigerant's two temperatures.
            var hot = T.If(cooling, source + EvaporatorK, T.If(toTank, T.Load(state.TankC, i), supply)) + CondenserK;
            var cold = T.If(cooling, supply - CondenserK, source - EvaporatorK);
            var usefulK = T.If(cooling, (cold + Kelvin) * SensibleShare, hot + Kelvin);
            var compressorKwPerKw = T.Load(_carnotFactor, i) * T.Max(LeastLiftK, hot - cold) / usefulK;
            var kwPerKw = T.If(cooling | (T.Load(_heatsByCompressor, i) > 0), compressorKwPerKw, T.Load(_heaterKwPerKw, i));
            var electricKw = outputKw * kwPerKw * T.If(defrosting, DefrostPowerShare, 1);

            var deliveredKw = outputKw * T.If(cooling, -1, T.If(defrosting, DefrostHeatShare, 1));

            // A ducted backup heater also runs in a defrost, which would otherwise blow cold air.
            var tempering = defrosting & (level * T.Load(_blowsAir, i) > 0);
            var backupKw = T.If(T.Load(state.BackupOn, i) | tempering, T.Load(_backupKw, i), 0);

            T.If(iced, 0, frost).Store(ref state.Frost, i);
            defrostLeft.Store(ref state.DefrostMinutesLeft, i);
            (T.If(toTank, 0, deliveredKw) + backupKw).Store(ref state.SupplyHeatKw, i);
            T.If(toTank, deliveredKw, 0).Store(ref state.TankHeatKw, i);
            (T.If(cooling | toTank, 0, electricKw) + backupKw).Store(ref state.HeatingKw, i);
            T.If(cooling, electricKw, 0).Store(ref state.CoolingKw, i);
            T.If(toTank, electricKw, 0).Store(ref state.HotWaterKw, i);
        }
    }
}
