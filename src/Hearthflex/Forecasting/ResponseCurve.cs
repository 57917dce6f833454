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

    public Estimate ReductionKw(int from, int until) => Change(from, until, EvenedShare).Negated().AtLeast(0);

    /// <summary>
    /// The largest mean over a step. Cycling noise lifts it above the mean curve's peak, the more the longer that is flat.
    /// </summary>
    public Estimate ReboundPeakKw(int from, int until, int stepMinutes = StepMinutes)
    {
        var noiseShare = Math.Min(1, 10.0 / stepMinutes);
        List<(Estimate Change, double Noise)> steps =
        [
            .. Enumerable.Range(0, (until - from) / stepMinutes).Select(step => from + step * stepMinutes).Select(start =>
                (Change(start, start + stepMinutes, 0),
                    Math.Sqrt(Math.Max(1e-12, noiseShare * Mean(CyclingVariance, start, start + stepMinutes))))),
        ];
        double Quantile(double share)
        {
            // The steps near the top count, each as half a draw because the noise lasts some ten minutes.
            var low = steps.Max(step => step.Change.Mean - 3 * step.Noise);
            var high = steps.Max(step => step.Change.Mean + 5 * step.Noise);
            double ChanceBelow(double kw) =>
                Math.Sqrt(steps.Aggregate(1.0, (chance, step) => chance * NormalShare((kw - step.Change.Mean) / step.Noise)));
            return Bisection.Boundary(low, high, halvings: 14, kw => ChanceBelow(kw) < share);
        }

        double medianKw = Quantile(0.5), noiseKw = (Quantile(0.9) - medianKw) / Estimate.Z90;
        var modelErrorKw = steps.MaxBy(step => step.Change.P90 + step.Noise).Change.Spread();
        return Estimate.Normal(medianKw, double.Hypot(noiseKw, modelErrorKw)).AtLeast(0);
    }

    /// <summary>The forecast of an event whose curve runs from <paramref name="from"/> to <paramref name="until"/>.</summary>
    public Forecast ToForecast(
        Horizon horizon, int from, int until, HomeCounts counts, double temperatureC, int peakMinutes = StepMinutes) =>
        ToForecast(horizon.Window, horizon.Time(0), from, until, counts, temperatureC, peakMinutes);

    /// <param name="origin">The time of minute 0.</param>
    /// <param name="mostKw">What the appliances can draw at all, which bounds the rebound.</param>
    public Forecast ToForecast(
        Interval window, Instant origin, int from, int until, HomeCounts counts, double temperatureC,
        int peakMinutes = StepMinutes, double mostKw = double.PositiveInfinity)
    {
        var start = (int)Math.Round((window.Start - origin).TotalMinutes);
        var end = (int)Math.Round((window.End - origin).TotalMinutes);
        List<CurvePoint> points = [];
        for (var minute = from; minute < until; minute += StepMinutes)
        {
            points.Add(new CurvePoint(origin + Duration.FromMinutes(minute), ChangeKw(minute, minute + StepMinutes)));
        }

        var peakKw = ReboundPeakKw(end, until, peakMinutes).AtMost(mostKw);
        return new Forecast(
            window, ForecastModel.Auto, ReductionKw(start, end), peakKw, EnergyKwh(end, until), [.. points], counts,
            temperatureC);
    }

    public Estimate EnergyKwh(int from, int until)
    {
        var change = Change(from, until, EvenedShare / 4);
        var hours = (until - from) / 60.0;
        return Estimate.Normal(hours * change.Mean, hours * change.Spread());
    }

    // The logistic stand-in for the normal distribution function (Page, 1977), good to 0.0002.
    private static double NormalShare(double z) => z > 5 ? 1 : 1 / (1 + Math.Exp(-1.5976 * z * (1 + 0.04417 * z * z)));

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
