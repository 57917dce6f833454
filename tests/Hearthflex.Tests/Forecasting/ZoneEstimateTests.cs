using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Tests.Forecasting;

public sealed class ZoneEstimateTests
{
    private static readonly Conditions Winter = new(1, 1, 1, 0, 0, 0, 0);

    [Fact]
    public void MetersHome_HoldsItsRoomsWithItsLoad_AndCrossesItsBandInItsPause()
    {
        // Half a kelvin in 45 minutes, 20 K above the outdoor air, is a time constant of 30 hours.
        var zone = ZoneEstimate.Of(new OperatingPoint(1.2, 3, PauseHours: 0.75), Winter);
        Assert.Equal((Source.Meter, 30), (zone.Source, zone.TimeConstantHours.Mean));
        Assert.Equal(21, zone.Network.SteadyState(1.2, new Disturbance(1)).AirC, 1e-9);
        Assert.Equal(0.75, zone.Network.HoursToDriftAtFirstRate(0.5, 1.2), 1e-9);
    }

    [Fact]
    public void HomeWithoutCycles_TakesThePrior_AndComfortItsCautiousEnd()
    {
        var point = new OperatingPoint(1.2, 3, PauseHours: null);
        var zone = ZoneEstimate.Of(point, Winter);
        var minutes = ComfortLimit.Minutes(Hearthflex.Identification.IdentificationMethod.Auto, point, Winter, driftK: 2);
        Assert.Equal(Source.Prior, zone.Source);
        Assert.Equal(60 * zone.TimeConstantHours.P10 * 2 / 20, minutes, 1e-9);
    }
}
