using Hearthflex.Forecasting;
using Hearthflex.Numerics;

namespace Hearthflex.Learning;

/// <summary>Learns how late commands act from how the load falls after them. It needs no model of any home.</summary>
internal static class DelayFit
{
    private const double StepMinutes = 0.25, LongestMinutes = 20, PriorSpreadMinutes = 4;

    /// <summary>The posterior over a grid of delays, in minutes.</summary>
    public static Estimate Of(IReadOnlyList<Replay> replays)
    {
        double[] delays = [.. Enumerable.Range(0, (int)(LongestMinutes / StepMinutes) + 1).Select(step => step * StepMinutes)];
        double[] costs =
        [
            .. delays.Select(delay => replays.Sum(replay => Misfit(replay, Duration.FromMinutes(delay)))
                + Math.Pow((delay - Obedience.Default.Delay.TotalMinutes) / PriorSpreadMinutes, 2)),
        ];
        var least = costs.Min();
        double[] chances = [.. costs.Select(cost => Math.Exp((least - cost) / 2))];
        var mean = delays.Zip(chances, (delay, chance) => delay * chance).Sum() / chances.Sum();
        var variance = delays.Zip(chances, (delay, chance) => Math.Pow(delay - mean, 2) * chance).Sum() / chances.Sum();

        // The form of the delays' spread is assumed, which no amount of data makes exact.
        return Estimate.Normal(mean, Math.Sqrt(variance + 0.1)).AtLeast(0);
    }

    /// <summary>
    /// What is left, in squared noises, after fitting a level and a depth to the readings around the first commands.
    /// </summary>
    private static double Misfit(Replay replay, Duration delay)
    {
        double first = replay.Blocks.Min(block => block.Key.From), released = replay.Blocks.Min(block => block.Key.Until);
        var step = replay.Past.ChangeKw.Step.TotalMinutes;
        var near = Array.FindAll(replay.Measured, reading =>
            reading.Until > first - Math.Max(20, step)
                && reading.Until <= Math.Min(released + 2, first + Math.Max(45, 3 * step)));
        if (near.Length < 3)
        {
            return 0;
        }

        var blocked = replay.Blocked(delay);
        double[] shares = [.. near.Select(reading => Replay.Mean(blocked, reading.From, reading.Until))];
        double meanShare = shares.Average(), meanKw = near.Average(reading => reading.Kw);
        var together = near.Select((reading, i) => (reading.Kw - meanKw) * (shares[i] - meanShare)).Sum();
        var explained = together < 0 ? together * together / shares.Sum(share => Math.Pow(share - meanShare, 2)) : 0;
        return -explained / (replay.NoiseKw * replay.NoiseKw);
    }
}
