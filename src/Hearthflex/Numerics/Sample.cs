using MathNet.Numerics.Statistics;

namespace Hearthflex.Numerics;

/// <summary>Order statistics of data with gaps: NaN is skipped, and no data at all gives NaN.</summary>
internal static class Sample
{
    /// <summary>The quantile, interpolated between order statistics, of at most about 2,000 evenly spaced values.</summary>
    public static float Quantile(ReadOnlySpan<float> values, double share)
    {
        // A prime stride never locks on to the hour or the day.
        var stride = values.Length switch { <= 2000 => 1, <= 14000 => 7, <= 60000 => 29, _ => 101 };
        var kept = new float[(values.Length + stride - 1) / stride];
        var count = 0;
        for (var i = 0; i < values.Length; i += stride)
        {
            kept[count] = values[i];
            count += float.IsNaN(values[i]) ? 0 : 1;
        }

        return ArrayStatistics.QuantileCustomInplace(count == kept.Length ? kept : kept[..count], share, QuantileDefinition.R7);
    }

    public static double Mean(ReadOnlySpan<float> values)
    {
        double sum = 0, count = 0;
        foreach (var value in values)
        {
            if (!float.IsNaN(value))
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }
}
