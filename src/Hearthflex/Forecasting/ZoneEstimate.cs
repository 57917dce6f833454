using Hearthflex.Homes;
using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting;

/// <summary>What a figure about a home rests on.</summary>
internal enum Source
{
    /// <summary>An assumption about homes in general.</summary>
    Prior,
    Meter,
    Thermostat,
}

/// <summary>A home's rooms as a thermal network in the appliance's electric kW, and how well that is known.</summary>
/// <param name="TimeConstantHours">The heat that the home stores over that which it loses.</param>
internal sealed record ZoneEstimate(ThermalNetwork Network, Estimate TimeConstantHours, Source Source)
{
    /// <summary>Stated, not measured: from a light, leaky house to a heavy, insulated one.</summary>
    private static readonly Estimate PriorHours = new(30, ThermalPrior.CautiousHours, 60);

    public static ZoneEstimate Of(ThermalLoad fitted) => new(fitted.Network(), fitted.TimeConstantHours, Source.Thermostat);

    /// <summary>One node. The meter shows its loss and, if the appliance cycles, how long it takes to cross its band.</summary>
    public static ZoneEstimate Of(in OperatingPoint point, in Conditions conditions)
    {
        var gapK = ComfortLimit.GapK(point, conditions);
        var lossKwPerK = Math.Max(point.ExpectedKw, 0.01) / gapK;
        if (point.PauseHours is not { } pauseHours)
        {
            return new(ThermalNetwork.OneNode(lossKwPerK, PriorHours.Mean), PriorHours, Source.Prior);
        }

        // A meter cannot see the band, which may well be half or twice as wide.
        var hours = pauseHours * gapK / ComfortLimit.BandK;
        return new(ThermalNetwork.OneNode(lossKwPerK, hours), new Estimate(hours, hours / 2, 2 * hours), Source.Meter);
    }
}
