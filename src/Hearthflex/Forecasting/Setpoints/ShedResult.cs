namespace Hearthflex.Forecasting.Setpoints;

/// <summary>The mean power of all the appliances over the five minutes from <paramref name="Time"/>.</summary>
internal readonly record struct PowerPoint(Instant Time, double BaselineKw, double EventKw);

/// <summary>The share of homes whose shed has ended within so many minutes of their command.</summary>
internal readonly record struct ShedShare(int Minutes, double Share);

/// <summary>How far rooms go beyond the range they keep without the event, over the homes that obey.</summary>
internal sealed record RoomDrift(double MeanK, double P90K, double MostK);

/// <summary>A population's expected answer to a setpoint change. Powers and energies count late and lost commands.</summary>
/// <param name="Power">The event's local day, and as much more as preparation and recovery need.</param>
/// <param name="InstantShedKw">The reduction in the first five minutes in which every command has arrived.</param>
/// <param name="RecoveryPeakKw">The highest total power in the three hours after the event; the forecast has the excess.</param>
/// <param name="SavedOverDayKwh">Over the whole of <paramref name="Power"/>.</param>
/// <param name="ShedDuration">Its cumulative distribution, up to the event's length, over the homes that obey.</param>
internal sealed record ShedResult(
    Forecast Forecast,
    IReadOnlyList<PowerPoint> Power,
    double InstantShedKw,
    double MeanEventKw,
    double RecoveryPeakKw,
    double SavedInEventKwh,
    double SavedOverDayKwh,
    IReadOnlyList<ShedShare> ShedDuration,
    RoomDrift Drift)
{
    /// <summary>Null if more than half of the homes shed to the end.</summary>
    public int? MedianShedMinutes => ShedDuration.Where(point => point.Share >= 0.5).Min(point => (int?)point.Minutes);
}
