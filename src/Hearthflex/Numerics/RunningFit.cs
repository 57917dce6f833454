using System.Numerics.Tensors;

namespace Hearthflex.Numerics;

/// <summary>
/// Ridge regression that takes its rows one at a time, names only their non-zero terms, and can let old rows fade.
/// </summary>
internal sealed class RunningFit(int size)
{
    private readonly double[] _products = new double[size * size], _targets = new double[size];

    public static double Predict(double[] coefficients, List<(int Column, double Value)> row)
    {
        var sum = 0.0;
        foreach (var (column, value) in row)
        {
            sum += coefficients[column] * value;
        }

        return sum;
    }

    public void Add(List<(int Column, double Value)> row, double target, double weight = 1)
    {
        foreach (var (column, value) in row)
        {
            _targets[column] += weight * value * target;
            foreach (var (other, otherValue) in row)
            {
                _products[column * size + other] += weight * value * otherValue;
            }
        }
    }

    public void Fade(double factor)
    {
        TensorPrimitives.Multiply(_products, factor, _products);
        TensorPrimitives.Multiply(_targets, factor, _targets);
    }

    public double[] Solve(Func<int, double> penalty)
    {
        // Cholesky, by rows.
        var lower = (double[])_products.Clone();
        for (var i = 0; i < size; i++)
        {
            lower[i * size + i] += penalty(i) + 1e-9 * lower[i * size + i] + 1e-12;
            for (var j = 0; j <= i; j++)
            {
                var known = TensorPrimitives.Dot<double>(lower.AsSpan(i * size, j), lower.AsSpan(j * size, j));
                var rest = lower[i * size + j] - known;
                lower[i * size + j] = i == j ? Math.Sqrt(rest) : rest / lower[j * size + j];
            }
        }

        var result = new double[size];
        for (var i = 0; i < size; i++)
        {
            var known = TensorPrimitives.Dot<double>(lower.AsSpan(i * size, i), result.AsSpan(0, i));
            result[i] = (_targets[i] - known) / lower[i * size + i];
        }

        for (var i = size - 1; i >= 0; i--)
        {
            result[i] /= lower[i * size + i];
            for (var j = 0; j < i; j++)
            {
                result[j] -= lower[i * size + j] * result[i];
            }
        }

        return result;
    }
}
