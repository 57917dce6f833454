using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Numerics;

/// <summary>Linear least squares by the normal equations, for many rows and few terms.</summary>
internal sealed class LeastSquares
{
    private readonly Matrix<double> _normal;

    /// <param name="columns">Each term's value in every row.</param>
    /// <param name="penalty">The weight of each term's squared coefficient; none for ordinary least squares.</param>
    public LeastSquares(double[][] columns, double[] targets, Func<int, double>? penalty = null)
    {
        _normal = Matrix<double>.Build.Dense(columns.Length, columns.Length);
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                _normal[i, j] = _normal[j, i] = TensorPrimitives.Dot<double>(columns[i], columns[j]);
            }

            _normal[i, i] += penalty?.Invoke(i) ?? 0;
        }

        var projected = Vector<double>.Build.Dense(columns.Length, i => TensorPrimitives.Dot<double>(columns[i], targets));
        Coefficients = _normal.Solve(projected).ToArray();
    }

    public double[] Coefficients { get; }

    /// <summary>That of the coefficients, for rows whose noise has a variance of 1.</summary>
    public Matrix<double> Covariance() => _normal.Inverse();
}
