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

    /// <summary>How long the home's network takes to drift that far at its first rate, were these conditions to last.</summary>
    public static double Minutes(IdentificationMethod method, in OperatingPoint point, in Conditions conditions, double driftK)
    {
        // A home that cycles may start from the bottom of its band, which makes this eq. 20.
        var hours = ZoneEstimate.MeteredHours(point, conditions);
        var kelvinHours = point.PauseHours is null ? hours.P10 * driftK
            : method == IdentificationMethod.Paper ? hours.Mean * (driftK - BandK)
            : Math.Min(Margin * hours.Mean * (driftK - BandK), ThermalPrior.MiddlingHours * driftK);
        return kelvinHours > 0 ? 60 * kelvinHours / GapK(point, conditions) : 0;
    }
}
