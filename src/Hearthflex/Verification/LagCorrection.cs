using Hearthflex.Numerics;

namespace Hearthflex.Verification;

/// <summary>
/// Corrects a prediction by its own errors in the last hours and at the same time on the last days. How much of each
/// carries over is fitted on the history, for each distance from the origin.
/// </summary>
internal sealed class LagCorrection
{
    private const int Terms = 8;

    private readonly BaselineGrid _grid;
    private readonly double[] _predicted, _errors;
    private readonly double[][] _recent, _earlierDays, _coefficients;

    public LagCorrection(BaselineGrid grid, double[] quietKw, double[] predicted)
    {
        _grid = grid;
        _predicted = predicted;
        _errors = [.. quietKw.Zip(predicted, (kw, guess) => kw - guess)];
        double[] Means(int from, int until) => [.. _errors.Select((_, i) => BaselineGrid.Mean(_errors, i + from, i + until))];
        double[] Days(double[] errors, int days) => [.. errors.Select((_, i) => OnEarlierDays(errors, i, days))];
        _recent = [Means(-1, 0), Means(-_grid.Steps(1), 0), Means(-_grid.Steps(4), 0), Means(-_grid.PerDay, 0)];
        var smooth = Means(-_grid.Steps(0.5), _grid.Steps(0.5) + 1);
        _earlierDays = [Days(smooth, 1), Days(_errors, 5), Days(smooth, 5), Days(_recent[1], 5)];
        var variance = BaselineGrid.Mean(Array.ConvertAll(_errors, error => error * error), 0, _grid.Origin);
        _coefficients = [.. Enumerable.Range(0, _grid.Length).Select(ahead => Fit(ahead, double.IsNaN(variance) ? 1 : variance))];
    }

    public double[] Curve(int origin) => _grid.Curve(origin, i => _predicted[i] + (i < origin
        ? OrZero(_recent[2][origin])
        : RunningFit.Predict(_coefficients[i - origin], Row(origin, i, []))));

    private static double OrZero(double value) => double.IsNaN(value) ? 0 : value;

    private double OnEarlierDays(double[] errors, int index, int days)
    {
        double sum = 0, count = 0;
        for (var day = 1; day <= days; day++)
        {
            var error = BaselineGrid.At(errors, _grid.DaysBefore(index, day));
            if (!double.IsNaN(error))
            {
                sum += error;
                count++;
            }
        }

        return sum / count;
    }

    private double[] Fit(int ahead, double variance)
    {
        var fit = new RunningFit(Terms);
        var row = new List<(int, double)>();
        for (var origin = _grid.Origin - ahead - 1; origin >= 0; origin -= _grid.Steps(0.5))
        {
            if (!double.IsNaN(_errors[origin + ahead]))
            {
                fit.Add(Row(origin, origin + ahead, row), _errors[origin + ahead]);
            }
        }

        return fit.Solve(_ => 10 * variance);
    }

    private List<(int, double)> Row(int origin, int index, List<(int, double)> row)
    {
        row.Clear();

        // After another event or a gap, the next longer mean stands in.
        var recent = 0.0;
        for (var j = _recent.Length - 1; j >= 0; j--)
        {
            recent = double.IsNaN(_recent[j][origin]) ? recent : _recent[j][origin];
            row.Add((j, recent));
        }

        // Far into a long event, the day before lies inside it.
        if (index - origin < _grid.Steps(22))
        {
            row.Add((4, OrZero(_earlierDays[0][index])));
            row.Add((5, OrZero(_earlierDays[1][index])));
            row.Add((6, OrZero(_earlierDays[2][index])));
            row.Add((7, OrZero(_earlierDays[3][origin])));
        }

        return row;
    }
}
