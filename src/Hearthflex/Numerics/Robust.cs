namespace Hearthflex.Numerics;

/// <summary>Fits that outliers hardly move: least squares reweighted by Tukey's bisquare.</summary>
internal static class Robust
{
    private const int Rounds = 12;

    /// <summary>The line through the bulk of the points; level where all x are equal.</summary>
    public static (double Slope, double Intercept) Line(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        double slope = 0, intercept = Sample.Quantile(y, 0.5);
        var residuals = new float[y.Length];
        for (var round = 0; round < Rounds; round++)
        {
            for (var i = 0; i < y.Length; i++)
            {
                residuals[i] = (float)Math.Abs(y[i] - slope * x[i] - intercept);
            }

            // 4.685 standard deviations, each estimated as the median residual over 0.6745.
            var reach = Math.Max(1e-6, 4.685 / 0.6745 * Sample.Quantile(residuals, 0.5));
            var sums = default(LineSums);
            for (var i = 0; i < y.Length; i++)
            {
                var root = Math.Max(0, 1 - residuals[i] / reach * (residuals[i] / reach));
                sums.Add(x[i], y[i], weight: root * root);
            }

            var last = intercept;
            slope = sums.Xx > 1e-6 * sums.Weight ? sums.Xy / sums.Xx : 0;
            intercept = sums.Intercept(slope);
            if (Math.Abs(intercept - last) < 1e-4 * reach && round > 0)
            {
                break;
            }
        }

        return (slope, intercept);
    }

    public static double Centre(ReadOnlySpan<float> values) => Line(new float[values.Length], values).Intercept;
}
