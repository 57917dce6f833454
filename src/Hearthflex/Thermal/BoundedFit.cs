using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Thermal;

/// <summary>Nonlinear least squares within bounds, by Levenberg and Marquardt's method, with a jackknife.</summary>
/// <param name="errors">Writes the errors of some parameters into its second argument.</param>
internal sealed class BoundedFit(Action<double[], double[]> errors, int rows, double[] least, double[] most)
{
    // The search ends once a step gains under half a percent of the squares, which is far within their sampling error.
    private const int MostSteps = 12;
    private const double LeastGain = 0.005;

    private const double Nudge = 1e-6, LeastDamping = 1e-6;

    private readonly double[][] _slopes = Array.ConvertAll(least, _ => new double[rows]);
    private readonly double[] _errors = new double[rows];

    /// <summary>The best parameters, and those without each fold of the rows, which are one step away from them.</summary>
    public (double[] Best, double[][] Resampled) Solve(double[] start, Range[] folds)
    {
        var best = start;
        var tried = new double[rows];
        var (normal, gradient) = Linearise(best);
        for (var (step, gain) = (0, 1.0); step < MostSteps && gain > LeastGain; step++)
        {
            gain = 0;
            for (var damping = LeastDamping; damping < 10 && gain == 0; damping *= 30)
            {
                var next = Step(best, normal, gradient, damping);
                errors(next, tried);
                var share = TensorPrimitives.SumOfSquares<double>(tried) / TensorPrimitives.SumOfSquares<double>(_errors);
                if (share < 1)
                {
                    (best, gain) = (next, 1 - share);
                    (normal, gradient) = Linearise(best);
                }
            }
        }

        return (best, [.. folds.Select(Products)
            .Select(fold => Step(best, normal - fold.Normal, gradient - fold.Gradient, LeastDamping))]);
    }

    private (Matrix<double> Normal, Vector<double> Gradient) Linearise(double[] at)
    {
        errors(at, _errors);
        foreach (var (i, slope) in _slopes.Index())
        {
            double[] nudged = [.. at];
            nudged[i] += Nudge;
            errors(nudged, slope);
            TensorPrimitives.Subtract<double>(slope, _errors, slope);
            TensorPrimitives.Multiply<double>(slope, 1 / Nudge, slope);
        }

        return Products(..);
    }

    private (Matrix<double> Normal, Vector<double> Gradient) Products(Range part)
    {
        double Dot(double[] one, double[] other) => TensorPrimitives.Dot<double>(one.AsSpan(part), other.AsSpan(part));
        var normal = Matrix<double>.Build.Dense(_slopes.Length, _slopes.Length);
        for (var i = 0; i < _slopes.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                normal[i, j] = normal[j, i] = Dot(_slopes[i], _slopes[j]);
            }
        }

        return (normal, Vector<double>.Build.Dense(_slopes.Length, i => Dot(_slopes[i], _errors)));
    }

    /// <summary>Heads for the linear solution. A parameter that meets its bound stays there, and the rest go on.</summary>
    private double[] Step(double[] from, Matrix<double> normal, Vector<double> gradient, double damping)
    {
        var system = normal.Clone();
        system.SetDiagonal(normal.Diagonal() * (1 + damping) + Nudge);
        var pull = -gradient;
        double[] at = [.. from];
        for (var held = 0; held < at.Length; held++)
        {
            var move = system.Solve(pull);
            double Room(int i) => move[i] == 0 ? 1 : Math.Min(1, ((move[i] < 0 ? least[i] : most[i]) - at[i]) / move[i]);
            var first = Enumerable.Range(0, at.Length).MinBy(Room);
            var share = Room(first);
            for (var i = 0; i < at.Length; i++)
            {
                at[i] = Math.Clamp(at[i] + share * move[i], least[i], most[i]);
            }

            if (share >= 1)
            {
                break;
            }

            pull *= 1 - share;
            system.ClearRow(first);
            system.ClearColumn(first);
            (system[first, first], pull[first]) = (1, 0);
        }

        return at;
    }
}
