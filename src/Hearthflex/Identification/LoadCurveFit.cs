using System.Numerics.Tensors;
using Hearthflex.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Identification;

/// <summary>
/// Fits a <see cref="LoadCurve"/> to hourly load by Gauss-Newton. A few weeks of weather cannot tell the lags and
/// the sun apart, so each weight is drawn towards what building physics expects for a home with this load.
/// </summary>
internal static class LoadCurveFit
{
    private const int Count = LoadCurve.FeatureCount;

    // As multiples of the home's kW per K. A kW/m² of sun is worth some 20 K.
    private static readonly float[] UsualWeights = [0.25f, 0.3f, 0.3f, 5, 7, 7, 0.3f];
    private static readonly float[] WeightSpreads = [0.3f, 0.3f, 0.3f, 10, 10, 12, 0.4f];

    /// <param name="kwPerK">A first guess of the load's slope.</param>
    public static LoadCurve Fit(Season season, IReadOnlyList<(Conditions Conditions, float Kw)> hours, double kwPerK, double capacityKw)
    {
        var rows = new Rows(season, hours);
        var meanKw = hours.Average(hour => hour.Kw);
        float[] usual = [.. UsualWeights.Select(weight => (float)(weight * kwPerK))];
        float[] weights = [.. usual];
        var needKw = rows.Need(weights, new float[24]);
        float[] offsets = [.. Enumerable.Repeat(meanKw - needKw.Average(), 24)];
        var curve = new LoadCurve(season, weights, offsets, (float)Math.Clamp(0.4 * meanKw, 0.01, capacityKw / 4), (float)capacityKw);
        for (var pass = 0; pass < 6; pass++)
        {
            curve = Improve(curve, rows, usual, kwPerK, meanKw);
        }

        return curve;
    }

    private static LoadCurve Improve(LoadCurve curve, Rows rows, float[] usual, double kwPerK, float meanKw)
    {
        var needKw = rows.Need(curve.Weights, curve.OffsetsKw);
        float[] response = new float[needKw.Length], missKw = new float[needKw.Length];
        for (var i = 0; i < needKw.Length; i++)
        {
            response[i] = curve.Response(needKw[i]);
            missKw[i] = rows.Kw[i] - curve.Limit(needKw[i]);
        }

        var jacobian = rows.Features.Select(_ => new float[needKw.Length]).ToArray();
        var normal = Matrix<double>.Build.Dense(Count + 24, Count + 24);
        var gradient = Vector<double>.Build.Dense(Count + 24);
        var variance = TensorPrimitives.SumOfSquares(missKw) / missKw.Length + 1e-6;
        for (var j = 0; j < Count; j++)
        {
            TensorPrimitives.Multiply(rows.Features[j], response, jacobian[j]);
            for (var k = 0; k <= j; k++)
            {
                normal[j, k] = normal[k, j] = TensorPrimitives.Dot(jacobian[j], jacobian[k]);
            }

            var pull = variance / Math.Pow(WeightSpreads[j] * kwPerK, 2);
            normal[j, j] += pull;
            gradient[j] = TensorPrimitives.Dot(jacobian[j], missKw) + pull * (usual[j] - curve.Weights[j]);
        }

        var meanOffsetKw = curve.OffsetsKw.Average();
        for (var hour = 0; hour < 24; hour++)
        {
            var range = rows.HourStarts[hour]..rows.HourStarts[hour + 1];
            var pull = variance / Math.Pow(2 * meanKw + 0.01, 2);
            normal[Count + hour, Count + hour] = TensorPrimitives.SumOfSquares(response.AsSpan(range)) + pull + 0.5;
            gradient[Count + hour] =
                TensorPrimitives.Dot(response.AsSpan(range), missKw.AsSpan(range)) + pull * (meanOffsetKw - curve.OffsetsKw[hour]);
            for (var j = 0; j < Count; j++)
            {
                normal[j, Count + hour] = normal[Count + hour, j] = TensorPrimitives.Dot(jacobian[j].AsSpan(range), response.AsSpan(range));
            }
        }

        var step = normal.LU().Solve(gradient);
        return new LoadCurve(
            curve.Season,
            [.. curve.Weights.Select((weight, j) => weight + (float)step[j])],
            [.. curve.OffsetsKw.Select((offset, hour) => offset + (float)step[Count + hour])],
            curve.SoftnessKw,
            curve.CapacityKw);
    }

    /// <summary>The data by column and sorted by hour of day, so that every sum is a vector operation.</summary>
    private sealed class Rows
    {
        public Rows(Season season, IReadOnlyList<(Conditions Conditions, float Kw)> hours)
        {
            Kw = new float[hours.Count];
            Features = [.. Enumerable.Range(0, Count).Select(_ => new float[hours.Count])];
            foreach (var (conditions, _) in hours)
            {
                HourStarts[conditions.Hour + 1]++;
            }

            for (var hour = 0; hour < 24; hour++)
            {
                HourStarts[hour + 1] += HourStarts[hour];
            }

            int[] next = [.. HourStarts];
            Span<float> features = stackalloc float[Count];
            foreach (var (conditions, kw) in hours)
            {
                var row = next[conditions.Hour]++;
                Kw[row] = kw;
                LoadCurve.Features(season, conditions, features);
                for (var j = 0; j < Count; j++)
                {
                    Features[j][row] = features[j];
                }
            }
        }

        public float[] Kw { get; }

        public float[][] Features { get; }

        public int[] HourStarts { get; } = new int[25];

        public float[] Need(float[] weights, float[] offsetsKw)
        {
            var needKw = new float[Kw.Length];
            for (var hour = 0; hour < 24; hour++)
            {
                needKw.AsSpan(HourStarts[hour]..HourStarts[hour + 1]).Fill(offsetsKw[hour]);
            }

            for (var j = 0; j < Count; j++)
            {
                TensorPrimitives.MultiplyAdd(Features[j], weights[j], needKw, needKw);
            }

            return needKw;
        }
    }
}
