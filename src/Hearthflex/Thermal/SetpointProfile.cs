using Hearthflex.Numerics;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Thermal;

/// <summary>What a log shows without a model of the room: the appliance's power and the thermostat's settings.</summary>
internal static class SetpointProfile
{
    /// <summary>Less is standby, or a circulation pump.</summary>
    public const float LeastKw = 0.15f;

    /// <summary>The mean power of steps that were run throughout, and its slope; null if the appliance hardly ran.</summary>
    public static RatedPower? Rated(Telemetry telemetry, int[] steps, bool meanOnly)
    {
        var kw = telemetry.Kw;
        float[] running = Array.FindAll(Array.ConvertAll(steps, i => kw[i]), value => value > LeastKw);
        var floor = Math.Max(LeastKw, 0.4 * Sample.Quantile(running, 0.75));

        // Without run times, a step between two others with power was run throughout.
        var full = Array.FindAll(steps, i => kw[i] > floor && (float.IsNaN(telemetry.RunShare[i])
            ? i > 0 && i + 1 < kw.Length && kw[i - 1] > floor && kw[i + 1] > floor && kw[i] > 0.9 * Math.Max(kw[i - 1], kw[i + 1])
            : telemetry.RunShare[i] > 0.98));
        if (running.Length < 4 * Telemetry.StepsPerHour)
        {
            return null;
        }

        if (full.Length < Telemetry.StepsPerHour)
        {
            var usualC = steps.Where(i => kw[i] > LeastKw).Average(i => telemetry.OutdoorC[i]);
            return new RatedPower(Sample.Quantile(running, 0.95), usualC, 0, usualC, usualC);
        }

        var line = Line(Array.ConvertAll(full, i => telemetry.OutdoorC[i]), Array.ConvertAll(full, i => kw[i]));

        // A modulating appliance scatters about any line, and recovers from an event at its most, not its mean.
        var shares = Array.ConvertAll(full, i => (float)(kw[i] / line.At(telemetry.OutdoorC[i])));
        var modulates = Sample.Quantile(shares, 0.75) - Sample.Quantile(shares, 0.25) > 0.15;
        return modulates && !meanOnly ? line with { Kw = Sample.Quantile(running, 0.99), KwPerK = 0, Modulates = true } : line;
    }

    /// <summary>
    /// From the spread of the readings in spells of cycling at one setpoint: a room that ramps to and fro has a variance
    /// of a twelfth of the band squared, and rounding adds a twelfth of the resolution squared.
    /// </summary>
    public static double DeadBandK(Telemetry telemetry, List<(int From, int Until)> spans, RatedPower rated)
    {
        const int Spell = 3 * Telemetry.StepsPerHour;
        List<float> variances = [];
        foreach (var (from, until) in spans)
        {
            for (var start = from; start + Spell <= until; start += Spell)
            {
                var starts = 0;
                var isLevel = true;
                for (var i = start + 1; i < start + Spell; i++)
                {
                    starts += telemetry.Kw[i] > rated.Kw / 2 && telemetry.Kw[i - 1] <= rated.Kw / 2 ? 1 : 0;
                    isLevel &= !(Math.Abs(telemetry.SetpointC[i] - telemetry.SetpointC[start]) > 0.05);
                }

                if (starts >= 2 && isLevel)
                {
                    variances.Add((float)ArrayStatistics.Variance(telemetry.IndoorC[start..(start + Spell)]));
                }
            }
        }

        return variances.Count < 5
            ? PaperArx.DeadBandK
            : Math.Clamp(Math.Sqrt(Math.Max(0, 12 * variances.Median() - 12 * telemetry.RoundingVariance)), 0.3, 3);
    }

    /// <summary>
    /// Means by local hour on weekdays or weekends. Other days, then other hours, stand in for an hour never seen.
    /// </summary>
    public static double[] Profile(Telemetry telemetry, int[] steps, float[] values, bool weekend)
    {
        double[] sums = new double[24], counts = new double[24];
        foreach (var i in steps)
        {
            if (!float.IsNaN(values[i]))
            {
                var weight = telemetry.IsWeekend[i] == weekend ? 1 : 1e-9;
                sums[telemetry.Hour[i]] += weight * values[i];
                counts[telemetry.Hour[i]] += weight;
            }
        }

        return [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count : sums.Sum() / counts.Sum())];
    }

    private static RatedPower Line(float[] outdoorC, float[] kw)
    {
        double meanKw = kw.Average(), meanC = outdoorC.Average(), cross = 0, squares = 0;
        for (var i = 0; i < kw.Length; i++)
        {
            var aboveK = outdoorC[i] - meanC;
            cross += (kw[i] - meanKw) * aboveK;
            squares += aboveK * aboveK;
        }

        return new RatedPower(meanKw, meanC, cross / (100 + squares), outdoorC.Min(), outdoorC.Max());
    }
}
