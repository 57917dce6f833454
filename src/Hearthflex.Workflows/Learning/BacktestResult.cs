using Hearthflex.Forecasting;
using Hearthflex.Learning;
using Hearthflex.Numerics;

namespace Hearthflex.Workflows.Learning;

/// <param name="ReboundPeakKw">Null if none of the recovery was measured.</param>
/// <param name="ShareOfLoad">The verified reduction over the baseline.</param>
internal sealed record BacktestRow(
    string Event,
    Instant Start,
    ForecastModel Model,
    double TemperatureC,
    Estimate ForecastReductionKw,
    Estimate ReductionKw,
    Estimate ForecastReboundPeakKw,
    Estimate? ReboundPeakKw,
    double ShareOfLoad);

/// <summary>Quartiles of the absolute error relative to the verified value, and how often that lay inside p10 to p90.</summary>
internal sealed record ErrorSummary(double Q25, double Median, double Q75, double Coverage)
{
    public static ErrorSummary Of(IReadOnlyList<(Estimate Forecast, double Verified)> pairs)
    {
        float[] errors =
            [.. pairs.Where(pair => pair.Verified != 0).Select(pair => (float)Math.Abs(pair.Forecast.Mean / pair.Verified - 1))];
        return new(
            Sample.Quantile(errors, 0.25),
            Sample.Quantile(errors, 0.5),
            Sample.Quantile(errors, 0.75),
            pairs.Count == 0 ? double.NaN
                : pairs.Average(pair => pair.Verified >= pair.Forecast.P10 && pair.Verified <= pair.Forecast.P90 ? 1.0 : 0));
    }
}

/// <param name="Skipped">Events that nothing could forecast yet, or that lack weather.</param>
/// <param name="Calibration">What had been learnt before the last event.</param>
internal sealed record BacktestResult(IReadOnlyList<BacktestRow> Events, IReadOnlyList<string> Skipped, Calibration? Calibration)
{
    public ErrorSummary Reduction => ErrorSummary.Of([.. Events.Select(row => (row.ForecastReductionKw, row.ReductionKw.Mean))]);

    public ErrorSummary ReboundPeak => ErrorSummary.Of(
        [.. Events.Where(row => row.ReboundPeakKw is not null)
            .Select(row => (row.ForecastReboundPeakKw, row.ReboundPeakKw!.Value.Mean))]);
}
