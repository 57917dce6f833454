namespace Hearthflex.Forecasting;

/// <summary>Corrections to the homes' own models, learnt from past events.</summary>
/// <param name="HourFactors">For each local hour, the true load over the modelled one; empty for no correction.</param>
/// <param name="PeakFactor">The true height of the rebound over the modelled one.</param>
/// <param name="RecoveredShare">How much of the energy shed the homes win back.</param>
internal sealed record Calibration(IReadOnlyList<double> HourFactors, double PeakFactor = 1, double RecoveredShare = 1)
{
    public static Calibration None { get; } = new([]);
}
