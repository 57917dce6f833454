using System.Numerics.Tensors;

namespace Hearthflex.Planning;

/// <summary>
/// The release of Ziras et al. (2019), section 3 (EcoGrid 2.0 deliverable D4.4.2): superposition, and the shares that best follow
/// a wanted curve.
/// </summary>
internal static class ReleaseShares
{
    /// <summary>
    /// The response when <c>shares[j]</c> of the homes are released <c>j</c> steps after the first release.
    /// Homes still held go on shedding; each released share follows <paramref name="afterRelease"/> from its own release on.
    /// </summary>
    public static double[] Superpose(double held, IReadOnlyList<double> afterRelease, IReadOnlyList<double> shares)
    {
        var response = new double[afterRelease.Count + shares.Count - 1];
        for (var release = 0; release < shares.Count; release++)
        {
            for (var step = 0; step < response.Length; step++)
            {
                response[step] += shares[release] * (step < release ? held : afterRelease.ElementAtOrDefault(step - release));
            }
        }

        return response;
    }

    /// <summary>
    /// The non-negative shares, summing to 1, whose mix of <paramref name="responses"/> is nearest to <paramref name="wanted"/>
    /// in weighted least squares. Solved by moving share between pairs, which keeps both constraints at every step.
    /// </summary>
    public static double[] Fit(IReadOnlyList<double[]> responses, double[] wanted, double[] weights)
    {
        double[] Residuals(double[] response) =>
            [.. response.Select((kw, step) => (kw - wanted[step]) * Math.Sqrt(weights[step]))];
        double[][] residuals = [.. responses.Select(Residuals)];
        var gram =
            Array.ConvertAll(residuals, row => Array.ConvertAll(residuals, other => TensorPrimitives.Dot<double>(row, other)));
        var shares = new double[responses.Count];
        shares[0] = 1;
        double[] slopes = [.. gram[0]];
        for (var round = 0; round < 5000; round++)
        {
            var to = TensorPrimitives.IndexOfMin<double>(slopes);
            var from = to;
            for (var j = 0; j < shares.Length; j++)
            {
                from = shares[j] > 0 && slopes[j] > slopes[from] ? j : from;
            }

            var gain = slopes[from] - slopes[to];
            if (gain <= 1e-9 * gram[0][0])
            {
                break;
            }

            var moved = Math.Min(shares[from], gain / Math.Max(1e-12, gram[from][from] + gram[to][to] - 2 * gram[from][to]));
            shares[from] -= moved;
            shares[to] += moved;
            TensorPrimitives.MultiplyAdd<double>(gram[to], moved, slopes, slopes);
            TensorPrimitives.MultiplyAdd<double>(gram[from], -moved, slopes, slopes);
        }

        return shares;
    }
}
