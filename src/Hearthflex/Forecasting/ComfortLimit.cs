using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting;

/// <summary>How long a home that is known by its meter alone may be blocked before its rooms drift too far.</summary>
internal static class ComfortLimit
{
    /// <summary>The thermostat's band that Müller and Jansen (2018), eq. 20, takes for granted, with f = 2 × drift.</summary>
    public const double BandK = 0.5;

    /// <summary>The share of eq. 20's time that our own models allow, since a meter cannot confirm that band.</summary>
    private const double Margin = 0.8;

    // Usual setpoints. On a hot day, sun and people add the worth of some 8 K to the burden.
    private const double HeatedC = 21, CooledLessGainsC = 16;

    /// <summary>The difference in temperature that drives the rooms away from their setpoint.</summary>
    public static double GapK(in OperatingPoint point, in Conditions conditions) =>
        Math.Max(1, point.IsCooling ? conditions.TemperatureC - CooledLessGainsC : HeatedC - conditions.TemperatureC);

    /// <summary>How long the rooms take to drift that far, were these conditions to last.</summary>
    public static double Minutes(IdentificationMethod method, in OperatingPoint point, in Conditions conditions, double driftK)
    {
        var gapK = GapK(point, conditions);
        var hours = ((driftK / BandK - 1) * point.PauseHours) switch
        {
            null => ThermalPrior.Cautious.HoursToDriftAtFirstRate(driftK, gapK),
            { } published when method == IdentificationMethod.Paper => published,
            { } published => Math.Min(Margin * published, ThermalPrior.Middling.HoursToDriftAtFirstRate(driftK, gapK)),
        };
        return hours > 0 ? 60 * hours : 0;
    }
}
