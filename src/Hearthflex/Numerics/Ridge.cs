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
        double[] Scaled(Func<int, double> value) => [.. noises.Select((noise, row) => value(row) / noise)];
        double[][] columns = [.. spreads.Select((_, term) => Scaled(row => rows[row][term]))];
        var fit = new LeastSquares(columns, Scaled(row => values[row]), term => 1 / (spreads[term] * spreads[term]));
        _covariance = fit.Covariance();
        _coefficients = Vector<double>.Build.Dense(fit.Coefficients);
        HeldOutResiduals = new double[rows.Count];
        for (var i = 0; i < rows.Count; i++)
        {
            var leverage = Math.Pow(Error(rows[i]) / noises[i], 2);
            HeldOutResiduals[i] = (values[i] - Predict(rows[i])) / Math.Max(1e-6, 1 - leverage);
        }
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
