using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Numerics;

/// <summary>Linear regression with known noise and a zero-mean normal prior on each coefficient.</summary>
internal sealed class Ridge
{
    private readonly Matrix<double> _covariance;
    private readonly Vector<double> _coefficients;

    /// <param name="noises">Each row's standard error.</param>
    /// <param name="spreads">Each coefficient's standard deviation before the data are seen.</param>
    public Ridge(
        IReadOnlyList<double[]> rows, IReadOnlyList<double> values, IReadOnlyList<double> noises, IReadOnlyList<double> spreads)
    {
        var scaled = Matrix<double>.Build.Dense(rows.Count, spreads.Count, (i, j) => rows[i][j] / noises[i]);
        var targets = Vector<double>.Build.Dense(rows.Count, i => values[i] / noises[i]);
        var prior = Matrix<double>.Build.DenseDiagonal(spreads.Count, spreads.Count, j => 1 / (spreads[j] * spreads[j]));
        _covariance = (scaled.TransposeThisAndMultiply(scaled) + prior).Inverse();
        _coefficients = _covariance * scaled.TransposeThisAndMultiply(targets);
        HeldOutResiduals =
            [.. rows.Select((row, i) => (values[i] - Predict(row)) / Math.Max(1e-6, 1 - Math.Pow(Error(row) / noises[i], 2)))];
    }

    public double[] Coefficients => _coefficients.ToArray();

    /// <summary>For each row, its value less the prediction of a fit without it.</summary>
    public double[] HeldOutResiduals { get; }

    public double[][] Covariance => _covariance.ToRowArrays();

    public double Predict(double[] row) => _coefficients.DotProduct(Vector<double>.Build.Dense(row));

    /// <summary>The standard error of <see cref="Predict"/>.</summary>
    public double Error(double[] row)
    {
        var x = Vector<double>.Build.Dense(row);
        return Math.Sqrt(Math.Max(0, x.DotProduct(_covariance * x)));
    }
}
