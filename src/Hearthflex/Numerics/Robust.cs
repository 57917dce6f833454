namespace Hearthflex.Numerics;

/// <summary>Fits that outliers hardly move: least squares reweighted by Tukey's bisquare.</summary>
internal static class Robust
{
    private const int Rounds = 12;

    /// <summary>The line through the bulk of the points; level where all x are equal.</summary>
    public static (double Slope, double Intercept) Line(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        double slope = 0, intercept = Sample.Quantile(y, 0.5);
        var misses = new float[y.Length];
        for (var round = 0; round < Rounds; round++)
        {
            for (var i = 0; i < y.Length; i++)
            {
                misses[i] = (float)Math.Abs(y[i] - slope * x[i] - intercept);
            }

            // 4.685 standard deviations, each estimated as the median miss over 0.6745.
            var reach = Math.Max(1e-6, 4.685 / 0.6745 * Sample.Quantile(misses, 0.5));
            double sum = 0, sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;
            for (var i = 0; i < y.Length; i++)
            {
                var root = Math.Max(0, 1 - misses[i] / reach * (misses[i] / reach));
                var weight = root * root;
                sum += weight;
                sumX += weight * x[i];
                sumY += weight * y[i];
                sumXX += weight * x[i] * x[i];
                sumXY += weight * x[i] * y[i];
            }

            var spread = sumXX - sumX * sumX / sum;
            var last = intercept;
            slope = spread > 1e-6 * sum ? (sumXY - sumX * sumY / sum) / spread : 0;
            intercept = (sumY - slope * sumX) / sum;
            if (Math.Abs(intercept - last) < 1e-4 * reach && round > 0)
            {
                break;
            }
        }

        return (slope, intercept);
    }

    public static double Centre(ReadOnlySpan<float> values) => Line(new float[values.Length], values).Intercept;
}
