using Hearthflex.Simulation.Physics;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Tests.Simulation;

/// <summary>One empty home in steady, sunless weather, against closed forms.</summary>
public class PhysicsTests
{
    private const int Day = 1440;
    private const double LossKwPerK = 0.2, SetpointC = 21;

    private static readonly Dwelling House = new()
    {
        Emitter = Emitter.Air,
        LossKwPerK = LossKwPerK,
        DirectLossShare = 0.5,
        RoomKwhPerK = 2,
        MassKwhPerK = 6,
        RoomToMassKwPerK = 1.1,
        SupplyKwhPerK = 0.03,
        SupplyToEmitterKwPerK = 1,
        EmitterKwhPerK = 0.05,
        EmitterToRoomKwPerK = 1,
        SolarApertureM2 = 4,
        MicroclimateK = 0,
    };

    private static readonly Plant Heater = new() { HeatKw = 10, BandK = 0.3 };
    private static readonly Plant HeatPump = Heater with { CarnotShare = 0.45, OutputSlopePerK = 0.02 };
    private static readonly Plant Inverter = HeatPump with { MinimumLevel = 0.2 };

    [Theory]
    [InlineData(-10)]
    [InlineData(0)]
    [InlineData(10)]
    public void Heater_UsesWhatTheHouseLoses_AtTheDutyCycleOfLoadOverRating(float outdoorC)
    {
        var minutes = Run(Heater, outdoorC, 12 * Day)[(2 * Day)..];

        var roomC = minutes.Average(minute => minute.RoomC);
        Assert.Equal(SetpointC, roomC, 0.2);
        Assert.Equal(1, minutes.Average(minute => minute.HeatingKw) / (LossKwPerK * (roomC - outdoorC)), 0.01);
        Assert.Equal(LossKwPerK * (SetpointC - outdoorC) / 10, minutes.Average(minute => minute.HeatingKw > 0 ? 1 : 0), 0.01);
        Assert.All(minutes, minute => Assert.True(minute.HeatingKw is 0 or 10));
    }

    [Fact]
    public void BlockedHome_CoolsWithTheTwoTimeConstantsOfRoomAndMass()
    {
        // With no heat held in the emitter, dx/dt = A x for the room's and the mass's excess over the outdoors.
        var light =
            House with { SupplyKwhPerK = 3e-5, SupplyToEmitterKwPerK = 1e-3, EmitterKwhPerK = 5e-5, EmitterToRoomKwPerK = 1e-3 };
        var minutes = Run(Heater, 0, 2 * Day, light, prepare: state =>
            (state.Blocks[0], state.SupplyC[0], state.EmitterC[0], state.MassC[0]) = (1, 21, 21, 19));

        double a = -(1.1 + 0.1) / 2, b = 1.1 / 2, c = 1.1 / 6, d = -(1.1 + 0.11) / 6;
        var root = Math.Sqrt((a - d) * (a - d) + 4 * b * c);
        double slow = (a + d + root) / 2, fast = (a + d - root) / 2;
        var slowPart = (a * 21 + b * 19 - fast * 21) / (slow - fast);
        foreach (var hours in new[] { 1, 2, 6, 24, 48 })
        {
            var expectedC = slowPart * Math.Exp(slow * hours) + (21 - slowPart) * Math.Exp(fast * hours);
            Assert.Equal(expectedC, minutes[60 * hours - 1].RoomC, 0.01);
        }
    }

    [Theory]
    [InlineData(-10)]
    [InlineData(5)]
    public void ModulatingHeatPump_SettlesAtTheLoadOverItsShareOfTheCarnotCop(float outdoorC)
    {
        var last = Run(Inverter, outdoorC, 4 * Day)[^1];

        var loadKw = LossKwPerK * (SetpointC - outdoorC);
        double condensingC = SetpointC + 2 * loadKw + 5, evaporatingC = outdoorC - 8;
        Assert.Equal(SetpointC, last.RoomC, 0.01);
        Assert.Equal(loadKw / (0.45 * (condensingC + 273.15) / (condensingC - evaporatingC)), last.HeatingKw, 0.005);
    }

    [Fact]
    public void AirConditioner_SettlesAtTheGainsOverItsCop()
    {
        var last = Run(Inverter with { CoolKw = 6, BurnsFuel = true }, 35, 4 * Day, gainKw: 1)[^1];

        // By hand: 10 K across 0.2 kW/K and 1 kW of gains are 3 kW. Carried through two conductances of 1 kW/K they need a coil
        // at 19 °C, so the refrigerant works between 14 and 48 °C, where Carnot's COP is 287.15 / 34 = 8.446. The machine
        // reaches 45 % of that, 3.801, and 78 % of its work cools the air: 2.964. So 3 kW take 1.012 kW.
        Assert.Equal(25, last.RoomC, 0.01);
        Assert.Equal(-3, last.SupplyHeatKw, 0.015);
        Assert.Equal(1.012, last.CoolingKw, 0.005);
    }

    [Fact]
    public void SmallHeatPump_FallsToItsBalancePoint_UnlessItHasABackupHeater()
    {
        var small = HeatPump with { HeatKw = 6 };

        Assert.Equal(-10 + 6 * (1 - 0.02 * 17) / LossKwPerK, Run(small, -10, 20 * Day)[^1].RoomC, 0.02);
        Assert.InRange(Run(small with { BackupKw = 6 }, -10, 5 * Day)[Day..].Average(minute => minute.RoomC), 20, 21);
    }

    [Fact]
    public void Compressor_KeepsItsMinimumRunAndRest()
    {
        var minutes = Run(HeatPump with { BandK = 0.01, MinimumRunMinutes = 20, MinimumRestMinutes = 45 }, 8, 2 * Day);

        var switches = Enumerable.Range(1, minutes.Length - 1)
            .Where(i => minutes[i].HeatingKw > 0 != minutes[i - 1].HeatingKw > 0).ToArray();
        var spells = switches.Zip(switches.Skip(1), (from, until) => until - from)
            .Index().ToLookup(s => s.Index % 2 == 0, s => s.Item);
        Assert.Equal(20, spells[true].Min());
        Assert.Equal(45, spells[false].Min());
    }

    [Theory]
    [InlineData(0, 24)]
    [InlineData(8, 0)]
    public void Defrost_ComesOnceInEachFrostTime_AndOnlyInTheCold(float outdoorC, int defrosts)
    {
        var minutes = Run(HeatPump with { HeatKw = 1, FrostMinutes = 57.5, DefrostMinutes = 5 }, outdoorC, Day);

        Assert.Equal(5 * defrosts, minutes.Count(minute => minute.SupplyHeatKw < 0));
    }

    [Fact]
    public void Tank_IsGivenTheHeatThatIsDrawnAndLost()
    {
        var minutes = Run(HeatPump with { TankLitres = 200 }, 19, 30 * Day, hotWaterKw: 0.3f);

        Assert.Equal(0.3 + 0.002 * (46.5 - 15), minutes.Average(minute => minute.TankHeatKw), 0.005);
        Assert.All(minutes, minute => Assert.Equal(0, minute.HeatingKw));
    }

    private static Reading[] Run(
        Plant plant, float outdoorC, int minutes, Dwelling? building = null, float gainKw = 0, float hotWaterKw = 0,
        Action<BatchState>? prepare = null)
    {
        var household = new Fleet(1, 1)[0].Household with { HeatingSetpointC = SetpointC, CoolingSetpointC = 25 };
        var batch = new Batch([new SimulatedHome(0, HomeKind.OnOffHeatPump, building ?? House, plant, household)]);
        var doings = default(Doings);
        (doings.GainKw[0], doings.HotWaterKw[0]) = (gainKw, hotWaterKw);
        var state = batch.Settled(outdoorC);
        prepare?.Invoke(state);
        return [.. Enumerable.Range(0, minutes).Select(_ =>
        {
            batch.Step(state, new Outdoors(outdoorC, outdoorC, 0, 0, 1), doings);
            return new Reading(
                state.RoomC[0], state.HeatingKw[0], state.CoolingKw[0], state.SupplyHeatKw[0], state.TankHeatKw[0]);
        })];
    }

    private readonly record struct Reading(
        double RoomC, double HeatingKw, double CoolingKw, double SupplyHeatKw, double TankHeatKw);
}
