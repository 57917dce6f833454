namespace Hearthflex.Forecasting;

/// <summary>
/// A home's expected excess after its release: a plateau, a fade to zero, and a shallow dip while the
/// refilled home rests. In all it wins back the energy that it shed.
/// </summary>
internal readonly record struct Rebound(double PeakKw, double PlateauMinutes, double FadeMinutes, double DipKw, double DipMinutes)
{
    /// <summary>Rooms and radiators refill first and stop the appliance; the building's mass takes the rest bit by bit.</summary>
    private const double QuickShare = 0.6;

    /// <summary>
    /// Follows a thermostat whose place in its band is unknown. As in Müller and Jansen (2018), eq. 26–27, the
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

        var loadKw = home.LoadKw(untilMinute + 10);
        var spareKw = Math.Max(home.RunningKw - loadKw, 0.1 * home.RunningKw) * home.Correction.PeakFactor;

        // Eq. 26 with its cap at 1 rounded off, as no two cycles are alike. Those that were running anyway run on for longer,
        // which adds to it.
        var used = 1.2 * shedKwh / home.BandKwh;
        var called = used / Math.Sqrt(Math.Sqrt(1 + used * used * used * used));
        var peakKw = called * spareKw;
        var plateauHours = QuickShare * debtKwh / spareKw;

        // The appliance runs on to the top of its band, which is half a band above the home's mean.
        var overshootKwh = called * home.BandKwh / 2 * spareKw / home.RunningKw * called;
        var fadeHours = 2 * ((debtKwh + overshootKwh) / peakKw - plateauHours);
        var dipHours = Math.Max(1, home.BandKwh / spareKw + home.BandKwh / Math.Max(loadKw, 0.01));
        return new Rebound(peakKw, 60 * plateauHours, 60 * fadeHours, 2 * overshootKwh / dipHours, 60 * dipHours);
    }
}
