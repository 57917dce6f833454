using Hearthflex.Numerics;

namespace Hearthflex.Thermal;

/// <summary>What a log shows without a model of the room: the appliance's power and the thermostat's settings.</summary>
internal static class Habits
{
    /// <summary>The mean power of steps that were run throughout, and its slope; null if the appliance hardly ran.</summary>
    public static RatedPower? Rated(Track track, int[] steps)
    {
        const float LeastKw = 0.15f;
        var kw = track.Kw;
        float[] running = [.. steps.Select(i => kw[i]).Where(value => value > LeastKw)];
        var floor = Math.Max(LeastKw, 0.4 * Sample.Quantile(running, 0.75));

        // Without run times, a step between two others with power was run throughout.
        var full = Array.FindAll(steps, i => kw[i] > floor && (float.IsNaN(track.RunShare[i])
            ? i > 0 && i + 1 < kw.Length && kw[i - 1] > floor && kw[i + 1] > floor && kw[i] > 0.9 * Math.Max(kw[i - 1], kw[i + 1])
            : track.RunShare[i] > 0.98));
        if (running.Length < 4 * Track.StepsPerHour)
        {
            return null;
        }

        if (full.Length < Track.StepsPerHour)
        {
            var usualC = steps.Where(i => kw[i] > LeastKw).Average(i => track.OutdoorC[i]);
            return new RatedPower(Sample.Quantile(running, 0.95), usualC, 0, usualC, usualC);
        }

        double meanKw = full.Average(i => kw[i]), meanC = full.Average(i => track.OutdoorC[i]);
        var slope = full.Sum(i => (kw[i] - meanKw) * (track.OutdoorC[i] - meanC)) / (100 + full.Sum(i => Math.Pow(track.OutdoorC[i] - meanC, 2)));
        return new RatedPower(meanKw, meanC, slope, full.Min(i => track.OutdoorC[i]), full.Max(i => track.OutdoorC[i]));
    }

    /// <summary>Means by local hour on weekdays or weekends. Other days, then other hours, stand in for an hour never seen.</summary>
    public static double[] Profile(Track track, int[] steps, float[] values, bool weekend)
    {
        double[] sums = new double[24], counts = new double[24];
        foreach (var i in steps)
        {
            if (!float.IsNaN(values[i]))
            {
                var weight = track.IsWeekend[i] == weekend ? 1 : 1e-9;
                sums[track.Hour[i]] += weight * values[i];
                counts[track.Hour[i]] += weight;
            }
        }

        return [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count : sums.Sum() / counts.Sum())];
    }
}
