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
    // The unknowns are the weights, then the softness, then the 24 offsets.
    private const int Features = LoadCurve.FeatureCount, Count = Features + 1;

    // As multiples of the home's kW per K. A kW/m² of sun is worth some 20 K, and load fades out over some ±4 K.
    private static readonly float[] Usual = [0.25f, 0.3f, 0.3f, 5, 7, 7, 0.3f, 4];
    private static readonly float[] Spreads = [0.3f, 0.3f, 0.3f, 10, 10, 12, 0.4f, 3];

    /// <param name="kwPerK">A first guess of the load's slope.</param>
    public static LoadCurve Fit(
        Season season, IReadOnlyList<(Conditions Conditions, float Kw)> hours, double kwPerK, double capacityKw)
    {
        var rows = new Rows(season, hours);
        var meanKw = hours.Average(hour => hour.Kw);
        float[] usual = [.. Usual.Select(weight => (float)(weight * kwPerK))];
        var weights = usual[..Features];
        var needKw = rows.Need(weights, new float[24]);
        float[] offsets = [.. Enumerable.Repeat(meanKw - needKw.Average(), 24)];
        var curve = new LoadCurve(season, weights, offsets, (float)Math.Min(usual[Features], capacityKw / 2), (float)capacityKw);
        for (var pass = 0; pass < 6; pass++)
        {
            curve = Improve(curve, rows, usual, kwPerK, meanKw);
        }

        return curve;
    }

    private static LoadCurve Improve(LoadCurve curve, Rows rows, float[] usual, double kwPerK, float meanKw)
    {
        var needKw = rows.Need(curve.Weights, curve.OffsetsKw);
        float[] response = new float[needKw.Length], residualKw = new float[needKw.Length];
        var jacobian = usual.Select(_ => new float[needKw.Length]).ToArray();
        for (var i = 0; i < needKw.Length; i++)
        {
            jacobian[Features][i] = curve.SoftnessResponse(needKw[i]);
            response[i] = curve.Response(needKw[i]);
            residualKw[i] = rows.Kw[i] - curve.Limit(needKw[i]);
        }

        for (var j = 0; j < Features; j++)
        {
            TensorPrimitives.Multiply(rows.Columns[j], response, jacobian[j]);
        }

        float[] current = [.. curve.Weights, curve.SoftnessKw];
        var normal = Matrix<double>.Build.Dense(Count + 24, Count + 24);
        var gradient = Vector<double>.Build.Dense(Count + 24);
        var variance = TensorPrimitives.SumOfSquares(residualKw) / residualKw.Length + 1e-6;
        for (var j = 0; j < Count; j++)
        {
            for (var k = 0; k <= j; k++)
            {
                normal[j, k] = normal[k, j] = TensorPrimitives.Dot(jacobian[j], jacobian[k]);
            }

            var pull = variance / Math.Pow(Spreads[j] * kwPerK, 2);
            normal[j, j] += pull;
            gradient[j] = TensorPrimitives.Dot(jacobian[j], residualKw) + pull * (usual[j] - current[j]);
        }

        var meanOffsetKw = curve.OffsetsKw.Average();
        for (var hour = 0; hour < 24; hour++)
        {
            var range = rows.HourStarts[hour]..rows.HourStarts[hour + 1];
            var pull = variance / Math.Pow(2 * meanKw + 0.01, 2);
            normal[Count + hour, Count + hour] = TensorPrimitives.SumOfSquares(response.AsSpan(range)) + pull + 0.5;
            gradient[Count + hour] =
                TensorPrimitives.Dot(response.AsSpan(range), residualKw.AsSpan(range))
                    + pull * (meanOffsetKw - curve.OffsetsKw[hour]);
            for (var j = 0; j < Count; j++)
            {
                normal[j, Count + hour] = normal[Count + hour, j] =
                    TensorPrimitives.Dot(jacobian[j].AsSpan(range), response.AsSpan(range));
            }
        }

        var step = normal.LU().Solve(gradient);
        return new LoadCurve(
            curve.Season,
            [.. curve.Weights.Select((weight, j) => weight + (float)step[j])],
            [.. curve.OffsetsKw.Select((offset, hour) => offset + (float)step[Count + hour])],
            (float)Math.Clamp(curve.SoftnessKw + step[Features], Math.Min(kwPerK, curve.CapacityKw / 4), curve.CapacityKw / 2),
            curve.CapacityKw);
    }

    /// <summary>The data by column and sorted by hour of day, so that every sum is a vector point.</summary>
    private sealed class Rows
    {
        public Rows(Season season, IReadOnlyList<(Conditions Conditions, float Kw)> hours)
        {
            Kw = new float[hours.Count];
            Columns = [.. Enumerable.Range(0, Features).Select(_ => new float[hours.Count])];
            foreach (var (conditions, _) in hours)
            {
                HourStarts[conditions.Hour + 1]++;
            }

            for (var hour = 0; hour < 24; hour++)
            {
                HourStarts[hour + 1] += HourStarts[hour];
            }

            int[] next = [.. HourStarts];
            Span<float> features = stackalloc float[Features];
            foreach (var (conditions, kw) in hours)
            {
                var row = next[conditions.Hour]++;
                Kw[row] = kw;
                LoadCurve.Features(season, conditions, features);
                for (var j = 0; j < Features; j++)
                {
                    Columns[j][row] = features[j];
                }
            }
        }

        public float[] Kw { get; }

        public float[][] Columns { get; }

        public int[] HourStarts { get; } = new int[25];

        public float[] Need(float[] weights, float[] offsetsKw)
        {
            var needKw = new float[Kw.Length];
            for (var hour = 0; hour < 24; hour++)
            {
                needKw.AsSpan(HourStarts[hour]..HourStarts[hour + 1]).Fill(offsetsKw[hour]);
            }

            for (var j = 0; j < Features; j++)
            {
                TensorPrimitives.MultiplyAdd(Columns[j], weights[j], needKw, needKw);
            }

            return needKw;
        }
    }
}
