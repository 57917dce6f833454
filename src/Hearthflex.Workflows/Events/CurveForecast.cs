using Hearthflex.Forecasting;
using Hearthflex.Numerics;

namespace Hearthflex.Workflows.Events;

/// <summary>The forecast of an event whose change of load was worked out elsewhere: by the optimiser, or a controller.</summary>
internal static class CurveForecast
{
    private static readonly Duration Step = Duration.FromMinutes(ResponseCurve.StepMinutes);

    /// <param name="changeKw">In steps of five minutes from the window's start, through the rebound if that is known.</param>
    /// <param name="share">How much of it is expected to happen.</param>
    public static Forecast Of(Interval window, double[] changeKw, Estimate share, int homes, double temperatureC)
    {
        var steps = (int)(window.Duration / Step);
        var after = changeKw[steps..];
        return new Forecast(
            window,
            ForecastModel.Auto,
            Times(share, -changeKw[..steps].Average()),
            Times(share, after.Append(0).Max()),
            Times(share, after.Sum() * Step.TotalHours),
            [.. changeKw.Append(0).Select((kw, i) => new CurvePoint(window.Start + Step * i, Times(share, kw)))],
            new HomeCounts(homes, 0, 0, 0, 0, thermal: homes),
            temperatureC);
    }

    public static Estimate Times(Estimate estimate, double factor) => factor >= 0
        ? new(factor * estimate.Mean, factor * estimate.P10, factor * estimate.P90)
        : new(factor * estimate.Mean, factor * estimate.P90, factor * estimate.P10);
}
