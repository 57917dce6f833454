using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;

namespace Hearthflex.Learning;

/// <summary>
/// The normalised rebound: a home's excess after a one-hour block over what it shed, at each of <see cref="Minutes"/> after its
/// release took effect. A block k times as long rebounds √k times as high and as long.
/// </summary>
internal sealed record ReboundCurve(double[] Shares)
{
    public static readonly double[] Minutes = [0, 10, 20, 30, 45, 60, 80, 105, 135, 180];

    // Before any event: the 130 % peak of Ziras et al. (2019), gone after about as long as the block.
    private static readonly double[] Usual = [1.3, 1.3, 1.1, 0.85, 0.5, 0.25, 0.1, 0.05, 0, 0];

    /// <summary>Undoes the superposition of each event's releases, by least squares over all events.</summary>
    public static ReboundCurve Fit(IReadOnlyList<Replay> replays, Duration delay)
    {
        List<double[]> rows = [];
        List<double> values = [], noises = [];
        foreach (var replay in replays)
        {
            var blocked = replay.Blocked(delay);
            var usual = new ReboundCurve(Usual).Change(replay.Blocks, replay.Minutes, delay);
            var perHomeKw = replay.Past.ReductionKw.Mean / Math.Max(1e-6, -Replay.Mean(usual, replay.Start, replay.End));
            double[][] parts =
            [
                .. Minutes.Select((_, knot) => new ReboundCurve([.. Minutes.Select((_, other) => other == knot ? 1.0 : 0)])
                    .Change(replay.Blocks, replay.Minutes, delay).Zip(blocked, (change, homes) => change + homes).ToArray()),
            ];
            foreach (var (from, until, kw) in replay.Measured.Where(reading => reading.From >= replay.End && perHomeKw > 0))
            {
                rows.Add([.. parts.Select(part => perHomeKw * Replay.Mean(part, from, until))]);
                values.Add(kw - perHomeKw * Replay.Mean(usual, from, until));
                noises.Add(double.Hypot(replay.NoiseKw, 0.2 * replay.Past.ReductionKw.Mean));
            }
        }

        double[] spreads = [.. Minutes.Select(minute => 0.7 * Math.Exp(-minute / 90))];
        return new ReboundCurve(rows.Count == 0
            ? Usual : [.. new Ridge(rows, values, noises, spreads).Coefficients.Zip(Usual, (change, usual) => usual + change)]);
    }

    /// <summary>The change in each minute, in units of one home's reduction.</summary>
    public double[] Change(IEnumerable<KeyValuePair<MinuteSpan, int>> blocks, int minutes, Duration delay)
    {
        var line = new Polyline(minutes);
        foreach (var (block, homes) in blocks)
        {
            var span = Math.Sqrt(block.Minutes / 60);
            line.AddLevel(block.From, block.Until, -homes);
            line.AddLevel(block.Until, minutes, homes * span * Shares[0]);
            for (var knot = 1; knot < Shares.Length; knot++)
            {
                line.AddRamp(
                    block.Until + span * Minutes[knot - 1],
                    span * (Minutes[knot] - Minutes[knot - 1]),
                    homes * span * (Shares[knot] - Shares[knot - 1]));
            }

            line.AddLevel(block.Until + span * Minutes[^1], minutes, -homes * span * Shares[^1]);
        }

        return new Obedience(1, delay).Delayed(line.Values());
    }
}
