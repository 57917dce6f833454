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
    public static readonly Estimate PriorHours = new(30, ThermalPrior.CautiousHours, 60);

    public static ZoneEstimate Of(ThermalLoad fitted) => new(fitted.Network(), fitted.TimeConstantHours, Source.Thermostat);

    /// <summary>One node. The meter shows its loss and, if the appliance cycles, how long it takes to cross its band.</summary>
    public static ZoneEstimate Of(in OperatingPoint point, in Conditions conditions)
    {
        var lossKwPerK = Math.Max(point.ExpectedKw, 0.01) / ComfortLimit.GapK(point, conditions);
        var hours = MeteredHours(point, conditions);
        return new(ThermalNetwork.OneNode(lossKwPerK, hours.Mean), hours, point.PauseHours is null ? Source.Prior : Source.Meter);
    }

    /// <summary>That node's time constant. A meter cannot see the band, which may well be half or twice as wide.</summary>
    public static Estimate MeteredHours(in OperatingPoint point, in Conditions conditions) =>
        point.PauseHours * ComfortLimit.GapK(point, conditions) / ComfortLimit.BandK is { } hours
            ? new(hours, hours / 2, 2 * hours) : PriorHours;
}
