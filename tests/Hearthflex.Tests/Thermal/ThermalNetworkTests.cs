using Hearthflex.Thermal;

namespace Hearthflex.Tests.Thermal;

public class ThermalNetworkTests
{
    private static readonly ThermalNetwork House = ThermalNetwork.OneNode(lossKwPerK: 0.2, timeConstantHours: 20);

    [Theory]
    [InlineData(1 / 60.0)]
    [InlineData(1)]
    [InlineData(100)]
    public void OneNode_FollowsNewtonsLawOfCooling(double hours)
    {
        var state = new ThermalState { AirC = 21 };

        House.Discretise(hours).Step(ref state, 1, new Disturbance(-4, Gains: 0.4));

        // 1.4 kW hold the house 7 K above the outdoors.
        Assert.Equal(3 + 18 * Math.Exp(-hours / 20), state.AirC, 1e-10);
    }

    [Fact]
    public void Drift_TakesTheLogarithmsTime_AndLongerThanAtTheFirstRate()
    {
        Assert.Equal(4, House.HeldAt(21, new Disturbance(1)).Kw, 1e-10);
        Assert.Equal(-20 * Math.Log(1 - 2 / 20.0), House.Drift(6).Hours(2, withheldKw: 4), 1e-3);
        Assert.Equal(2, House.HoursToDriftAtFirstRate(2, withheldKw: 4), 1e-10);
        Assert.Equal(6, House.Drift(6).Hours(2, withheldKw: 0), 1e-10);
    }

    [Fact]
    public void FittedNetwork_FollowsItsDifferenceEquation_InStepsOfAnyLength()
    {
        var zone = new ZoneCoefficients(0.01, [0.05, 0.02, 0.01], 0.1, [0.003])
        {
            Lags = [-0.1, 0.02],
            Masses = [new Mass(0.04, 0.02)],
            StoredSun = 0.05,
        };
        List<double> airC = [0, 0, 0];
        double massC = 0, storedSun = 0;
        for (var step = 0; step < 12; step++)
        {
            var now = airC[^1];
            airC.Add(now + 0.01 * (5 - now) + 2 * zone.Power.Take(step + 1).Sum() + 0.1 * 0.3 + 0.05 * storedSun + 0.003
                - 0.1 * (airC[^2] - now) + 0.02 * (airC[^3] - now) + 0.04 * (massC - now));
            massC += 0.02 * (now - massC);
            storedSun += (0.3 - storedSun) / 30;
        }

        var state = default(ThermalState);
        zone.Network().Discretise(1).Step(ref state, 2, zone.DisturbanceAt(5, 0.3, 0));

        Assert.Equal(airC[^1], state.AirC, 1e-12);
        Assert.Equal(zone.HoldingKw(21, 5, 0.3, 0.3, 0), zone.Network().HeldAt(21, zone.DisturbanceAt(5, 0.3, 0)).Kw, 1e-9);
        Assert.Throws<ArgumentException>(() => zone.Network().Discretise(0.1));
    }
}
