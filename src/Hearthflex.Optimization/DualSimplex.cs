using System.Numerics;

namespace Hearthflex.Optimization;

/// <summary>
/// Minimises a linear cost by the dual simplex method on a dense tableau. Every column and every row has finite bounds, so any
/// basis can be made dual feasible: bounds may be tightened or loosened at will, and the next solve goes on from where the last
/// ended. Variables are numbered columns first, then rows.
/// </summary>
internal sealed class DualSimplex
{
    private const double Feasible = 1e-8, LeastPivot = 1e-9;

    private readonly int _rows;
    private readonly Tableau _tableau;

    // By variable. A place is a nonbasic variable's column, or the complement of a basic one's row.
    private readonly double[] _low, _high;
    private readonly int[] _place;

    // By column. A move is the way that the variable can go from its bound: 1, −1 or 0.
    private readonly double[] _reducedCosts, _columnValues, _moves;
    private readonly int[] _nonbasic, _helpful;

    // By row.
    private readonly double[] _rowValues, _rowLow, _rowHigh, _movedColumn;
    private readonly int[] _basic;

    /// <param name="rows">Each has a coefficient for every column.</param>
    public DualSimplex(IReadOnlyList<double[]> rows, double[] costs, double[] low, double[] high)
    {
        var columns = costs.Length;
        _rows = rows.Count;
        _tableau = new Tableau(rows, columns);
        _low = low;
        _high = high;
        _place = [.. Enumerable.Range(0, low.Length).Select(variable => variable < columns ? variable : ~(variable - columns))];

        _reducedCosts = Padded(costs);
        _columnValues = new double[columns];
        _moves = new double[_tableau.Width];
        _nonbasic = [.. Enumerable.Range(0, columns)];
        _helpful = new int[_tableau.Width];

        _rowLow = Padded(low.AsSpan(columns));
        _rowHigh = Padded(high.AsSpan(columns));
        _rowValues = new double[_rowLow.Length];
        _movedColumn = new double[_rowLow.Length];
        _basic = [.. Enumerable.Range(columns, _rows)];
        for (var column = 0; column < columns; column++)
        {
            Rest(column);
        }
    }

    /// <summary>The cost of the present point: a lower bound until <see cref="Solve"/> succeeds, and then the optimum.</summary>
    public double Cost { get; private set; }

    /// <summary>Set once a solve has stalled, after which no result can be trusted.</summary>
    public bool IsInDoubt { get; private set; }

    public double this[int variable] => _place[variable] >= 0 ? _columnValues[_place[variable]] : _rowValues[~_place[variable]];

    public void SetBounds(int variable, double low, double high)
    {
        _low[variable] = low;
        _high[variable] = high;
        var place = _place[variable];
        if (place >= 0)
        {
            Rest(place);
        }
        else
        {
            _rowLow[~place] = low;
            _rowHigh[~place] = high;
        }
    }

    /// <returns>False if no point within the bounds costs less than <paramref name="cutoff"/>.</returns>
    public bool Solve(double cutoff = double.PositiveInfinity)
    {
        for (var round = 0; round < 200 + 40 * _rows; round++)
        {
            if (Cost >= cutoff)
            {
                return false;
            }

            var row = Leaving();
            if (row < 0)
            {
                return true;
            }

            var bound = _rowValues[row] < _rowLow[row] ? _rowLow[row] : _rowHigh[row];
            var residual = bound - _rowValues[row];
            var column = Entering(row, Math.Sign(residual));
            if (column < 0)
            {
                return false;
            }

            Move(column, residual / _tableau.Row(row)[column]);
            _tableau.Pivot(row, column, _movedColumn, _reducedCosts);
            Exchange(row, column, bound);
        }

        IsInDoubt = true;
        return false;
    }

    private static double[] Padded(ReadOnlySpan<double> values)
    {
        var padded = new double[Tableau.Padded(values.Length)];
        values.CopyTo(padded);
        return padded;
    }

    /// <summary>Puts a nonbasic variable on the bound that its reduced cost asks for.</summary>
    private void Rest(int column)
    {
        var variable = _nonbasic[column];
        var atHigh = _reducedCosts[column] < 0;
        _moves[column] = _low[variable] == _high[variable] ? 0 : atHigh ? -1 : 1;
        var bound = atHigh ? _high[variable] : _low[variable];
        if (bound != _columnValues[column])
        {
            Move(column, bound - _columnValues[column]);
            _columnValues[column] = bound;
        }
    }

    private void Move(int column, double change)
    {
        _columnValues[column] += change;
        Cost += _reducedCosts[column] * change;
        _tableau.CopyColumn(column, _movedColumn);
        var entries = Tableau.Vectors(_movedColumn);
        var values = Tableau.Vectors(_rowValues);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += entries[i] * change;
        }
    }

    /// <summary>The row that is furthest out of bounds, or −1.</summary>
    private int Leaving()
    {
        var values = Tableau.Vectors(_rowValues);
        var low = Tableau.Vectors(_rowLow);
        var high = Tableau.Vectors(_rowHigh);
        var worst = Feasible;
        var leaving = -1;
        for (var i = 0; i < values.Length; i++)
        {
            var excess = Vector.MaxNative(low[i] - values[i], values[i] - high[i]);
            while (Vector.IndexOfWhereAllBitsSet(Vector.GreaterThan(excess, new Vector<double>(worst))) is >= 0 and var lane)
            {
                worst = excess[lane];
                leaving = i * Vector<double>.Count + lane;
            }
        }

        return leaving;
    }

    /// <summary>
    /// The column that mends the row most cheaply; of near ties, the one with the largest pivot (Harris, 1973).
    /// </summary>
    private int Entering(int row, int sign)
    {
        var entries = _tableau.Row(row);
        var helpful = Helpful(entries, sign);
        var limit = double.PositiveInfinity;
        foreach (var column in helpful)
        {
            var help = Math.Abs(entries[column]);
            var cost = _reducedCosts[column] * _moves[column] + 1e-11;
            if (cost < limit * help)
            {
                limit = cost / help;
            }
        }

        var largest = 0.0;
        var entering = -1;
        foreach (var column in helpful)
        {
            var help = Math.Abs(entries[column]);
            if (_reducedCosts[column] * _moves[column] <= limit * help && help > largest)
            {
                largest = help;
                entering = column;
            }
        }

        return entering;
    }

    /// <summary>The columns that can move a row in the direction of the sign.</summary>
    private ReadOnlySpan<int> Helpful(Span<double> row, int sign)
    {
        Span<Vector<double>> entries = Tableau.Vectors(row), moves = Tableau.Vectors(_moves);
        var helpful = _helpful;
        var count = 0;
        for (var i = 0; i < entries.Length; i++)
        {
            var helps = Vector.GreaterThan(entries[i] * moves[i] * sign, new Vector<double>(LeastPivot));
            if (helps == Vector<long>.Zero)
            {
                continue;
            }

            // No branch, as it could not be predicted.
            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                helpful[count] = i * Vector<double>.Count + lane;
                count += (int)helps[lane] & 1;
            }
        }

        return helpful.AsSpan(0, count);
    }

    /// <summary>The column's variable becomes basic, and the row's comes to rest on <paramref name="bound"/>.</summary>
    private void Exchange(int row, int column, double bound)
    {
        var left = _basic[row];
        var entered = _nonbasic[column];
        _basic[row] = entered;
        _place[entered] = ~row;
        _rowValues[row] = _columnValues[column];
        _rowLow[row] = _low[entered];
        _rowHigh[row] = _high[entered];

        _nonbasic[column] = left;
        _place[left] = column;
        _columnValues[column] = bound;
        _moves[column] = _low[left] == _high[left] ? 0 : bound == _low[left] ? 1 : -1;
    }
}
