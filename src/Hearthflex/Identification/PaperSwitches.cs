using System.Runtime.InteropServices;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>The runs and rated power of Müller and Jansen (2018), eq. 9–13.</summary>
internal sealed record PaperSwitches(IReadOnlyList<Interval> Runs, Estimate RatedKw)
{
    /// <summary>The paper has minimum on and off times but does not give them.</summary>
    private static readonly Duration ShortestState = Duration.FromMinutes(5);

    /// <summary>Null if the load never both rises and falls. A run that a gap interrupts is dropped.</summary>
    public static PaperSwitches? Find(TimeSeries kw)
    {
        var p = kw.Values;
        var change = new float[p.Length + 1];
        for (var k = 0; k < change.Length; k++)
        {
            change[k] = k < 2 || k == p.Length || float.IsNaN(p[k - 1]) ? float.NaN : p[k] - p[k - 2];
        }

        var (onKw, offKw) = Thresholds(change);
        if (!(onKw > 0 && offKw < 0))
        {
            return null;
        }

        List<Interval> runs = [];
        List<float> ons = [], offs = [];
        double shortest = ShortestState / kw.Step, last = double.NegativeInfinity;
        var running = false;
        for (var k = 2; k < p.Length; k++)
        {
            running &= !float.IsNaN(change[k]);
            var sign = running ? -1 : 1;
            if (!(running ? change[k] <= offKw : change[k] >= onKw) || sign * change[k + 1] > sign * change[k])
            {
                continue;
            }

            // Eq. 11 holds in both directions, but only at the extremum, where the switch lies in interval k − 1.
            var position = k - 1.0 + Math.Clamp((p[k] - p[k - 1]) / change[k], 0, 1);
            position = Math.Max(position, last + shortest);
            if (running)
            {
                runs.Add(new Interval(kw.Start + kw.Step * last, kw.Start + kw.Step * position));
            }

            (running ? offs : ons).Add(change[k]);
            running = !running;
            last = position;
        }

        return runs.Count == 0
            ? null
            : new PaperSwitches(runs, Rated(CollectionsMarshal.AsSpan(ons), CollectionsMarshal.AsSpan(offs)));
    }

    /// <summary>Eq. 13. The interval is ours: the medians' sampling error and their disagreement.</summary>
    private static Estimate Rated(ReadOnlySpan<float> ons, ReadOnlySpan<float> offs)
    {
        double on = Sample.Quantile(ons, 0.5), off = -Sample.Quantile(offs, 0.5);
        var sampling = (Sample.Quantile(ons, 0.75) - Sample.Quantile(ons, 0.25)) / Math.Sqrt(ons.Length);
        return Estimate.Normal((on + off) / 2, double.Hypot(sampling, (on - off) / 2)).AtLeast(0);
    }

    /// <summary>Eq. 10, from k-means with three clusters on the local extrema.</summary>
    private static (float OnKw, float OffKw) Thresholds(float[] change)
    {
        var found = new List<float>();
        for (var k = 1; k < change.Length - 1; k++)
        {
            var isPeak = change[k] > change[k - 1] && change[k] >= change[k + 1];
            var isTrough = change[k] < change[k - 1] && change[k] <= change[k + 1];
            if (isPeak || isTrough)
            {
                found.Add(change[k]);
            }
        }

        var extrema = CollectionsMarshal.AsSpan(found);
        double low = Sample.Quantile(extrema, 0.02), middle = 0, high = Sample.Quantile(extrema, 0.98);
        Span<double> sums = stackalloc double[3], counts = stackalloc double[3];
        for (var round = 0; round < 50; round++)
        {
            sums.Clear();
            counts.Clear();
            double below = (low + middle) / 2, above = (middle + high) / 2;
            foreach (var value in extrema)
            {
                var cluster = (value >= below ? 1 : 0) + (value > above ? 1 : 0);
                sums[cluster] += value;
                counts[cluster]++;
            }

            var before = (low, high);
            low = sums[0] / counts[0];
            middle = sums[1] / Math.Max(1, counts[1]);
            high = sums[2] / counts[2];
            if (!(Math.Abs(low - before.low) + Math.Abs(high - before.high) > 1e-3))
            {
                break;
            }
        }

        return (
            Sample.Quantile(CollectionsMarshal.AsSpan(found.FindAll(value => value > (middle + high) / 2)), 0.05),
            Sample.Quantile(CollectionsMarshal.AsSpan(found.FindAll(value => value < (low + middle) / 2)), 0.95));
    }
}
