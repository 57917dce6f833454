using Hearthflex.Forecasting;
using Hearthflex.Numerics;

namespace Hearthflex.Workflows.Events;

internal enum BlockPhase
{
    Reduction,
    Rebound,
}

internal sealed record BlockQuarter(Instant Start, Instant End, BlockPhase Phase, Estimate ChangeKw);

/// <summary>An event as a market takes it: the reduction and then the rebound, for each quarter-hour of the clock.</summary>
internal static class AsymmetricBlock
{
    private static readonly Duration Quarter = Duration.FromMinutes(15), Step = Duration.FromMinutes(ResponseCurve.StepMinutes);

    public static IReadOnlyList<BlockQuarter> Of(Forecast forecast)
    {
        var quarters = new List<BlockQuarter>();
        var first = NodaConstants.UnixEpoch
            + Quarter * (long)Math.Floor((forecast.Window.Start - NodaConstants.UnixEpoch) / Quarter);
        for (var start = first; start < forecast.Curve[^1].Time + Step; start += Quarter)
        {
            var end = start + Quarter;
            double Share(CurvePoint point) =>
                Math.Max(0, (Instant.Min(end, point.Time + Step) - Instant.Max(start, point.Time)) / Quarter);

            // Averaging the bounds takes the errors within a quarter-hour to move together, which errs on the wide side.
            double Mean(Func<Estimate, double> figure) => forecast.Curve.Sum(point => Share(point) * figure(point.ChangeKw));
            quarters.Add(new BlockQuarter(
                start,
                end,
                start < forecast.Window.End ? BlockPhase.Reduction : BlockPhase.Rebound,
                new Estimate(Mean(kw => kw.Mean), Mean(kw => kw.P10), Mean(kw => kw.P90))));
        }

        return quarters;
    }
}
