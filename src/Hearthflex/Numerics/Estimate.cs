namespace Hearthflex.Numerics;

/// <summary>
/// An expected value with the interval that should hold the truth 8 times in 10. The unit is in the name of the property that
/// holds it.
/// </summary>
/// <param name="Mean">The expected value.</param>
/// <param name="P10">The 10th percentile.</param>
/// <param name="P90">The 90th percentile.</param>
public readonly record struct Estimate(double Mean, double P10, double P90)
{
    /// <summary>The standard normal's 90th percentile.</summary>
    internal const double Z90 = 1.2815515655446004;

    internal static Estimate Normal(double mean, double standardDeviation) =>
        new(mean, mean - Z90 * standardDeviation, mean + Z90 * standardDeviation);

    /// <summary>The standard deviation of a normal distribution with this interval.</summary>
    internal double Spread() => (P90 - P10) / (2 * Z90);

    /// <summary>
    /// The value that the truth stays below with this probability. It is read from the upper half, which no floor cuts.
    /// </summary>
    internal double Quantile(double share) =>
        Mean + MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, share) * (P90 - Mean) / Z90;

    internal Estimate Negated() => new(-Mean, -P90, -P10);

    internal Estimate AtLeast(double floor) => new(Math.Max(Mean, floor), Math.Max(P10, floor), Math.Max(P90, floor));

    internal Estimate AtMost(double ceiling) => new(Math.Min(Mean, ceiling), Math.Min(P10, ceiling), Math.Min(P90, ceiling));
}
