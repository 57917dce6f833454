using Hearthflex.Planning;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using static Hearthflex.Tests.Simulation.Scenes;

namespace Hearthflex.Tests.Simulation;

public sealed class SetpointTests
{
    [Theory]
    [InlineData(0, -1)]
    [InlineData(32, 1)]
    public void Move_ShiftsTheRoomsByItsChangeAndShowsInTheLog(float outdoorC, double changeK)
    {
        var mix = FleetMix.Only(changeK < 0 ? HomeKind.Resistive : HomeKind.AirConditioner) with { ThermostatShare = 1 };
        var simulator = new Simulator(new Fleet(1, 20) { Mix = mix }, Steady(outdoorC)) { Delivery = Delivery.Perfect };
        var commands =
            simulator.Fleet.Homes.Select(home => new Command(home.Id, CommandAction.Setpoint, At(10), At(22), changeK));

        var pairs = simulator.Run(EveryMinute, commands).Zip(simulator.Run(EveryMinute)).ToList();

        double Shift(Func<HomeHistory, double> of) => pairs.Average(pair => of(pair.First) - of(pair.Second));
        Assert.Equal(changeK, Shift(home => home.Truth!.IndoorC.Mean(Hours(16, 22))), 0.15);
        Assert.Equal(changeK, Shift(home => home.Thermostat!.SetpointC.Mean(Hours(10, 22))), 0.15);
        Assert.Equal(0, Shift(home => home.Thermostat!.SetpointC.Mean(Hours(22, 30))), 1e-6);
        Assert.All(pairs,
            pair => Assert.Equal(pair.First.PlantKw(Hours(0, 48)), pair.First.Thermostat!.HvacKw.Mean(Hours(0, 48)), 1e-4));
    }

    [Fact]
    public void Thermostats_ChangeNoHistory()
    {
        int[] Run(double share) =>
            Bits(new Simulator(new Fleet(1, 8) { Mix = new() { ThermostatShare = share } }, Steady(0)).Run(EveryMinute));

        Assert.Equal(Run(0), Run(0.5));
    }
}
