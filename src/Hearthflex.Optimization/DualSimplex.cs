using System.Numerics.Tensors;

namespace Hearthflex.Optimization;

/// <summary>
/// Minimises a linear cost by the dual simplex method on a dense tableau. Every column and every row has finite bounds, so any
/// basis can be made dual feasible: bounds may be tightened or loosened at will, and the next solve goes on from where the last ended.
/// Variables are numbered columns first, then rows.
/// </summary>
internal sealed class DualSimplex
{
    private const double Feasible = 1e-8, LeastPivot = 1e-9;

    private readonly int _rows, _columns;
    private readonly double[] _tableau, _reducedCosts, _values, _low, _high, _moves;
    private readonly int[] _basic, _nonbasic, _place;

    /// <param name="rows">Row after row, each with a coefficient for every column. It becomes the tableau.</param>
    public DualSimplex(double[] rows, double[] costs, double[] low, double[] high)
    {
        (_columns, _rows) = (costs.Length, low.Length - costs.Length);
        (_tableau, _reducedCosts, _low, _high) = (rows, [.. costs], low, high);
        (_values, _moves, _place) = (new double[low.Length], new double[_columns], new int[low.Length]);
        (_nonbasic, _basic) = ([.. Enumerable.Range(0, _columns)], [.. Enumerable.Range(_columns, _rows)]);
        for (var variable = 0; variable < _place.Length; variable++)
        {
            _place[variable] = variable < _columns ? variable : ~(variable - _columns);
        }

        for (var column = 0; column < _columns; column++)
        {
            Rest(column);
        }
    }

    /// <summary>The cost of the present point: a lower bound until <see cref="Solve"/> succeeds, and then the optimum.</summary>
    public double Cost { get; private set; }

    public long Pivots { get; private set; }

    /// <summary>Set once a solve has stalled, after which no result can be trusted.</summary>
    public bool IsInDoubt { get; private set; }

    public double this[int variable] => _values[variable];

    public void SetBounds(int variable, double low, double high)
    {
        (_low[variable], _high[variable]) = (low, high);
        if (_place[variable] >= 0)
        {
            Rest(_place[variable]);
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

            var variable = _basic[row];
            var miss = (_values[variable] < _low[variable] ? _low[variable] : _high[variable]) - _values[variable];
            var column = Entering(row, Math.Sign(miss));
            if (column < 0)
            {
                return false;
            }

            var bound = miss > 0 ? _low[variable] : _high[variable];
            Move(column, miss / _tableau[row * _columns + column]);
            _values[variable] = bound;
            Pivot(row, column);
        }

        IsInDoubt = true;
        return false;
    }

    private Span<double> Row(int row) => _tableau.AsSpan(row * _columns, _columns);

    /// <summary>Puts a nonbasic variable on the bound that its reduced cost asks for.</summary>
    private void Rest(int column)
    {
        var variable = _nonbasic[column];
        var atHigh = _reducedCosts[column] < 0;
        _moves[column] = _low[variable] == _high[variable] ? 0 : atHigh ? -1 : 1;
        var change = (atHigh ? _high[variable] : _low[variable]) - _values[variable];
        if (change != 0)
        {
            Move(column, change);
            _values[variable] = atHigh ? _high[variable] : _low[variable];
        }
    }

    private void Move(int column, double change)
    {
        _values[_nonbasic[column]] += change;
        Cost += _reducedCosts[column] * change;
        for (var row = 0; row < _rows; row++)
        {
            _values[_basic[row]] += _tableau[row * _columns + column] * change;
        }
    }

    /// <summary>The row that is furthest out of bounds, or −1.</summary>
    private int Leaving()
    {
        var (worst, leaving) = (Feasible, -1);
        for (var row = 0; row < _rows; row++)
        {
            var variable = _basic[row];
            var excess = double.MaxNative(_low[variable] - _values[variable], _values[variable] - _high[variable]);
            (worst, leaving) = excess > worst ? (excess, row) : (worst, leaving);
        }

        return leaving;
    }

    /// <summary>The column that mends the row most cheaply; of near ties, the one with the largest pivot (Harris, 1973).</summary>
    private int Entering(int row, int sign)
    {
        var entries = Row(row);
        var limit = double.PositiveInfinity;
        for (var column = 0; column < entries.Length; column++)
        {
            var help = sign * entries[column] * _moves[column];
            var cost = _reducedCosts[column] * _moves[column] + 1e-11;
            limit = help > LeastPivot && cost < limit * help ? cost / help : limit;
        }

        var (largest, entering) = (LeastPivot, -1);
        for (var column = 0; column < entries.Length; column++)
        {
            var help = sign * entries[column] * _moves[column];
            (largest, entering) = help > largest && _reducedCosts[column] * _moves[column] <= limit * help
                ? (help, column) : (largest, entering);
        }

        return entering;
    }

    private void Pivot(int row, int column)
    {
        Pivots++;
        var entries = Row(row);
        var pivot = entries[column];
        TensorPrimitives.Multiply(entries, -1 / pivot, entries);
        entries[column] = 1 / pivot;
        for (var other = 0; other <= _rows; other++)
        {
            var target = other == _rows ? _reducedCosts : Row(other);
            var factor = target[column];
            if (other != row && factor != 0)
            {
                target[column] = 0;
                if (Math.Abs(factor) > 1e-14)
                {
                    TensorPrimitives.FusedMultiplyAdd(entries, factor, target, target);
                }
            }
        }

        var (left, entered) = (_basic[row], _nonbasic[column]);
        (_basic[row], _nonbasic[column], _place[entered], _place[left]) = (entered, left, ~row, column);
        _moves[column] = _low[left] == _high[left] ? 0 : _values[left] == _low[left] ? 1 : -1;
    }
}
