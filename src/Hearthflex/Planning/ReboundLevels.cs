using Hearthflex.Comfort;
using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>
/// Chooses the level at which a rebound is held. Too low a level runs out of spare homes and ends in a late peak, so no formula
/// gives the best: a few are tried, each about one and a half times the next.
/// </summary>
internal static class ReboundLevels
{
    /// <summary>A rebound is spread over this many times its event, within one to three hours.</summary>
    private const int Spread = 3;

    /// <summary>A peak this near to the flat level is not worth more pauses.</summary>
    private const double FlatEnough = 1.25;

    /// <summary>Shares of the limit. The promised peak includes noise, so the expected level must lie below it.</summary>
    private static readonly double[] OfLimit = [0.8, 0.6, 0.45, 0.3];

    /// <summary>Multiples of the flat level, at which the whole debt is repaid evenly.</summary>
    private static readonly double[] OfFlatWithLimit = [0.7, 1, 1.6, 2.5], OfFlat = [1, 1.6, 2.5, 4];

    /// <summary>The first shape that is low enough or, failing that, the lowest.</summary>
    /// <param name="promisedKw">The rebound peak that a draft could promise.</param>
    public static Draft Lowest(Draft together, PlanRequest request, int start, int end, Func<Draft, double> promisedKw)
    {
        // A flat rebound that nobody asked for is not worth long pauses.
        var limitKw = request.MaxReboundKw;
        var spreadMinutes = Spread * (end - start);
        var longestPause = limitKw is null ? Math.Max(spreadMinutes, 2 * ApplianceLimits.LeastMinutes) : ApplianceLimits.Day;
        var shaper = new Shaper(together, end, longestPause);
        var flatKw = shaper.DebtKwh / (request.ReboundDuration?.TotalHours ?? Math.Clamp(spreadMinutes / 60.0, 1, 3));
        var levelsKw = limitKw is { } kw
            ? OfLimit.Select(share => share * kw).Concat(OfFlatWithLimit.Select(multiple => multiple * flatKw))
            : OfFlat.Select(multiple => multiple * flatKw);

        // With a limit the promised peak counts, noise and all. Without one it is the expected curve that should be flat.
        double PeakKw(Draft draft) => limitKw is null
            ? draft.ChangeKw().Skip(end).Chunk(ResponseCurve.StepMinutes).Max(step => step.Average())
            : promisedKw(draft);
        var best = together;
        var bestKw = PeakKw(together);
        foreach (var levelKw in levelsKw.TakeWhile(_ => bestKw > (limitKw ?? FlatEnough * flatKw)))
        {
            var draft = shaper.Shape(levelKw);
            if (PeakKw(draft) is var peakKw && peakKw < bestKw)
            {
                best = draft;
                bestKw = peakKw;
            }
        }

        return best;
    }
}
