using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>How long one block may last for a home's comfort and contract.</summary>
internal static class ComfortLimit
{
    // The cautious rule takes a light, leaky house, in which sun and people add to a hot day's burden.
    private const double LeakyHouseHours = 12, MiddlingHouseHours = 20, HeatedC = 21, CooledLessGainsC = 16;

    /// <summary>How long the rooms take to drift that far, were these conditions to last.</summary>
    public static double Minutes(IdentificationMethod method, in OperatingPoint point, in Conditions conditions, double driftK)
    {
        var gapK = Math.Max(1, point.IsCooling ? conditions.TemperatureC - CooledLessGainsC : HeatedC - conditions.TemperatureC);

        // Müller and Jansen (2018), eq. 20, with f = 2 × drift. It takes the thermostat's band to be half a kelvin, which a
        // meter cannot confirm, so our own models keep a margin and allow no more than a middling house could bear.
        var hours = ((2 * driftK - 1) * point.PauseHours) switch
        {
            null => LeakyHouseHours * driftK / gapK,
            { } published when method == IdentificationMethod.Paper => published,
            { } published => Math.Min(0.8 * published, MiddlingHouseHours * driftK / gapK),
        };
        return hours > 0 ? 60 * hours : 0;
    }
}
