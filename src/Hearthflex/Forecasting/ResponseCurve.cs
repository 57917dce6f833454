using Hearthflex.Numerics;

namespace Hearthflex.Forecasting;

/// <summary>A fleet's expected response, minute by minute, and the figures that are read from it.</summary>
/// <param name="OwnVariance">From lost commands and each home's own error.</param>
/// <param name="CyclingVariance">From not knowing whether each appliance would have been on.</param>
/// <param name="EvenedShare">What is left of that variance in a mean over the whole event.</param>
/// <param name="ShedError">The relative standard error that all homes share; <paramref name="ReboundError"/> likewise.</param>
internal sealed record ResponseCurve(
    double[] ShedKw,
    double[] ReboundKw,
    double[] OwnVariance,
    double[] CyclingVariance,
    double EvenedShare,
    double ShedError,
    double ReboundError)
{
    public const int StepMinutes = 5;

    /// <summary>The mean change of consumption over a few minutes.</summary>
    public Estimate ChangeKw(int from, int until) => Change(from, until, cyclingShare: 1);

    public Estimate ReductionKw(int from, int until)
    {
        var change = Change(from, until, EvenedShare);
        return new Estimate(-change.Mean, -change.P90, -change.P10).AtLeast(0);
    }

    /// <summary>The largest mean over <paramref name="stepMinutes"/>. Chance lifts it above the mean curve's own peak.</summary>
    public Estimate ReboundPeakKw(int from, int until, int stepMinutes = StepMinutes)
    {
        var starts = Enumerable.Range(0, (until - from) / stepMinutes).Select(step => from + step * stepMinutes);
        var peak = starts.MaxBy(start => Mean(ReboundKw, start, start + stepMinutes) - Mean(ShedKw, start, start + stepMinutes));
        var change = ChangeKw(peak, peak + stepMinutes);

        // The expected maximum of the two or so independent draws that a plateau holds.
        var liftKw = 0.56 * Math.Sqrt(Mean(CyclingVariance, peak, peak + stepMinutes));
        return Estimate.Normal(change.Mean + liftKw, change.Spread()).AtLeast(0);
    }

    public Estimate EnergyKwh(int from, int until)
    {
        var (change, hours) = (Change(from, until, EvenedShare / 4), (until - from) / 60.0);
        return Estimate.Normal(hours * change.Mean, hours * change.Spread());
    }

    private static double Mean(double[] values, int from, int until)
    {
        var sum = 0.0;
        foreach (var value in values.AsSpan(from..until))
        {
            sum += value;
        }

        return sum / (until - from);
    }

    private Estimate Change(int from, int until, double cyclingShare)
    {
        double shedKw = Mean(ShedKw, from, until), reboundKw = Mean(ReboundKw, from, until);
        var variance = Mean(OwnVariance, from, until) + cyclingShare * Mean(CyclingVariance, from, until)
            + Math.Pow(ShedError * shedKw, 2) + Math.Pow(ReboundError * reboundKw, 2);
        return Estimate.Normal(reboundKw - shedKw, Math.Sqrt(Math.Max(0, variance)));
    }
}
