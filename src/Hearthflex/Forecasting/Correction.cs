using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>Corrections to the homes' own models, learnt from past events.</summary>
/// <param name="HourFactors">For each local hour, the true load over the modelled one; empty for no correction.</param>
/// <param name="PeakFactor">The true height of the rebound over the modelled one.</param>
/// <param name="RecoveredShare">How much of the energy shed the homes win back.</param>
internal sealed record Correction(IReadOnlyList<double> HourFactors, double PeakFactor = 1, double RecoveredShare = 1)
{
    public static Correction None { get; } = new([]);

    /// <summary>How the factor changes with the outdoor temperature, from <see cref="MeanC"/>.</summary>
    public double PerK { get; init; }

    public double MeanC { get; init; }

    /// <summary>
    /// The true load over the modelled one. The trend with temperature is not carried on far beyond the events seen.
    /// </summary>
    public double LoadFactor(in Conditions conditions) =>
        HourFactors.Count == 0
            ? 1 : Math.Max(0.1, HourFactors[conditions.Hour] + PerK * Math.Clamp(conditions.TemperatureC - MeanC, -8, 8));
}
