using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>Tells a modulating heat pump on a heating curve from the other appliances whose runs a meter does not show.</summary>
internal static class Modulation
{
    // From hour to hour, a compressor that modulates moves by a sixth of its load, and one that switches by a third or more.
    private const double MostStepShare = 0.28, HouseholdStepKw = 0.08;

    /// <summary>A heat pump's slope in a house that loses some 500 W/K. Steeper ones are mostly resistive heaters.</summary>
    private const double MostKwPerK = 0.18;

    /// <summary>
    /// Whether runs last for hours at a level that wanders. A timer's starts and stops then only look like a thermostat's.
    /// </summary>
    public static bool Wanders(GrossLoad load, Cycling cycling)
    {
        var usualSteps = Sample.Quantile([.. cycling.Runs.Spans.Select(run => (float)(run.Until - run.From))], 0.5);
        float[] runningKw = [.. load.Kw.Where(kw => kw > load.Standby.OtherKw + cycling.Power.Kw / 4)];
        return usualSteps > 3 * load.Data.StepsPerHour
            && Sample.Quantile(runningKw, 0.75) - Sample.Quantile(runningKw, 0.25) > cycling.Power.Kw / 4;
    }

    public static Control ControlOf(GrossLoad load, Season season, Home home, float[] expectedKw)
    {
        // A plant that also cools blows air, and answers to a room thermostat.
        if (season == Season.Cooling || load.Signature.Cooling.Evidence > 3
            || (home.Appliance is { } appliance ? appliance != Appliance.HeatPump : load.Signature.Heating.KwPerK > MostKwPerK))
        {
            return Control.Thermostat;
        }

        // Mild weather makes any compressor cycle, so only the harsher half of the hours counts.
        var usualKw = Sample.Quantile(expectedKw, 0.5);
        var harshKw = Sample.Mean([.. expectedKw.Where(kw => kw >= usualKw)]);
        bool IsSmooth(float[] kw, int perHour) =>
            Sample.Quantile(
                [.. Enumerable.Range(1, kw.Length - 1).Where(i => expectedKw[i / perHour] >= usualKw)
                    .Select(i => Math.Abs(kw[i] - kw[i - 1]))], 0.5)
            < MostStepShare * harshKw + (load.Standby.OtherKw is null ? HouseholdStepKw : 0);

        // A storage heater is as smooth, but takes its day's heat in a few hours.
        var byHourKw = load.Data.Profile(expectedKw);
        return Sample.Quantile(byHourKw, 0.5) > byHourKw.Average() / 2
            && IsSmooth(load.HourlyKw, 1) && IsSmooth(load.Kw, load.Data.StepsPerHour)
            ? Control.HeatingCurve
            : Control.Thermostat;
    }
}
