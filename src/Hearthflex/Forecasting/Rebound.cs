using Hearthflex.Homes;

namespace Hearthflex.Forecasting;

/// <summary>
/// A home's expected excess after its release. The appliance runs at full output (a plateau and its fade) until its control is
/// content. A tail, which rises during the fade, then refills the building's mass. A thermostat that overshot adds a shallow dip.
/// </summary>
internal readonly record struct Rebound(
    double PeakKw, double PlateauMinutes, double FadeMinutes, double TailKw, double TailMinutes, double DipKw = 0,
    double DipMinutes = 0)
{
    /// <summary>No two days are alike: runs spread evenly from this share of their mean length to as much above it.</summary>
    private const double ShortestRun = 0.6;

    /// <summary>
    /// Follows a control whose place in its band is unknown. As in Müller and Jansen (2018), eq. 26–27, the
    /// chance that it calls for heat at the release is the share of its band that the block used up.
    /// </summary>
    public static Rebound After(FlexibleHome home, double fromMinute, double untilMinute)
    {
        var shedKwh = home.LoadKwh(fromMinute, untilMinute);
        var debtKwh = home.Correction.RecoveredShare * shedKwh;
        if (debtKwh < 1e-4)
        {
            return default;
        }

        var hours = (untilMinute - fromMinute) / 60;
        var loadKw = home.LoadKw(untilMinute + 10);
        var spareKw = Math.Max(home.RunningKw - loadKw, 0.1 * home.RunningKw) * home.Correction.PeakFactor;

        // Eq. 26 with its cap at 1 rounded off, as no two cycles are alike. Those that were running anyway run on for longer,
        // which adds to it.
        var used = 1.2 * shedKwh / home.BandKwh;
        var called = used / Math.Sqrt(Math.Sqrt(1 + used * used * used * used));
        if (home.Recovery.Control == Control.HeatingCurve)
        {
            return Of(home.Recovery, debtKwh / hours, hours, spareKw, called);
        }

        // The appliance runs on to the top of its band, which is half a band above the home's mean.
        var overshootKwh = called * home.BandKwh / 2 * spareKw / home.RunningKw * called;
        var dipHours = Math.Max(1, home.BandKwh / spareKw + home.BandKwh / Math.Max(loadKw, 0.01));
        return Of(home.Recovery, debtKwh / hours, hours, spareKw, called, overshootKwh)
            with
        { DipKw = 2 * overshootKwh / dipHours, DipMinutes = 60 * dipHours };
    }

    /// <summary>The answer of a network that lacked this load for so long.</summary>
    /// <param name="called">The chance that the appliance starts at once.</param>
    public static Rebound Of(
        in Recovery recovery, double loadKw, double hours, double spareKw, double called = 1, double overshootKwh = 0)
    {
        var runHours = recovery.RunHours(loadKw, hours, spareKw);
        var peakKw = called * spareKw;
        var plateauHours = ShortestRun * runHours + overshootKwh / spareKw;
        var fadeHours = 2 * ((spareKw * runHours + overshootKwh) / peakKw - plateauHours);

        // A triangle with the energy and the mean delay of the exponential tail, never above the peak.
        var tailKwh = recovery.TailShare * Math.Max(0, loadKw * hours - spareKw * runHours);
        var tailHours = Math.Max(3 * recovery.TailHours - fadeHours / 2, Math.Max(fadeHours, 2 * tailKwh / peakKw));
        return new(peakKw, 60 * plateauHours, 60 * fadeHours, 2 * tailKwh / tailHours, 60 * Math.Max(0, tailHours - fadeHours));
    }

    /// <summary>The excess in the first minutes after the release, before any dip.</summary>
    public double KwhWithin(double minutes)
    {
        static double Ramp(double since, double length) =>
            since <= 0 ? 0 : since < length ? since * since / (2 * length) : since - length / 2;
        return (PeakKw * minutes + (TailKw - PeakKw) * Ramp(minutes - PlateauMinutes, FadeMinutes)
            - TailKw * Ramp(minutes - PlateauMinutes - FadeMinutes, TailMinutes)) / 60;
    }
}
