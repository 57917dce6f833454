using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Learning;

/// <summary>Tells from a home's own meter whether it ever obeys its blocks.</summary>
internal static class NonResponders
{
    private const int LeastBlocks = 4, QuietDays = 10;

    /// <summary>One home in fifty is expected to be deaf, and a verdict should be right nine times in ten.</summary>
    private static readonly double Bar = Math.Log(50 * 9);

    /// <param name="kw">The home's readings.</param>
    /// <param name="disturbed">When any event disturbed it.</param>
    public static bool NeverResponds(
        ModelledHome home, TimeSeries kw, IEnumerable<Command> blocks, IReadOnlyList<Interval> disturbed)
    {
        var usual = Obedience.Default;
        var logOdds = 0.0;
        var count = 0;
        foreach (var block in blocks)
        {
            // Only readings that lie wholly in the block, after even a late command has acted, can tell.
            var inside = kw.Slice(new Interval(Instant.Min(block.Until, block.From + usual.Delay * 2), block.Until)).Span;
            double ExpectedKw(Interval window) => home.Climate.At(window.Start + window.Duration / 2) is { IsKnown: true } weather
                ? home.Model.At(weather).ExpectedKw
                : double.NaN;
            float[] restsKw =
            [
                .. Enumerable.Range(1, 6 * QuietDays)
                    .Select(days => new Interval(inside.Start - Duration.FromDays(days), inside.End - Duration.FromDays(days)))
                    .Where(window => !disturbed.Any(other => other.Overlaps(window)))
                    .Select(window => (float)(kw.Mean(window) - ExpectedKw(window))).Where(float.IsFinite).Take(QuietDays),
            ];
            double measuredKw = kw.Mean(inside), loadKw = ExpectedKw(inside);
            if (restsKw.Length < QuietDays / 2 || !double.IsFinite(measuredKw + loadKw) || loadKw < 0.2)
            {
                continue;
            }

            // A deaf home scatters as on quiet days. One that obeys lacks the appliance, and so scatters no more than that.
            double restKw = Sample.Quantile(restsKw, 0.5), excessKw = measuredKw - restKw;
            var spreadKw =
                Math.Max(0.25 * loadKw, (Sample.Quantile(restsKw, 0.9) - Sample.Quantile(restsKw, 0.1)) / (2 * Estimate.Z90));
            double Density(double residualKw) => Math.Pow(1 + Math.Pow(residualKw / spreadKw, 2) / 4, -2.5);
            double ignores = Density(excessKw - loadKw), obeys = Density(excessKw);
            logOdds += Math.Log(ignores / (usual.SuccessRate * obeys + (1 - usual.SuccessRate) * ignores));
            count++;
        }

        return count >= LeastBlocks && logOdds > Bar;
    }
}
