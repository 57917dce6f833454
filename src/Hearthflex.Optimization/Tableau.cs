using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hearthflex.Optimization;

/// <summary>
/// A dense matrix for pivoting. A day's does not fit the processor's cache, so pivots wait and are applied several in one pass.
/// Meanwhile a cell's value is what is stored plus, for each waiting pivot, its row's factor times its column's entry.
/// </summary>
internal sealed class Tableau
{
    private const int MostWaiting = 8;
    private const double Negligible = 1e-14;

    // The rows, followed by the pivot row of each waiting pivot.
    private readonly double[] _cells;
    private readonly int _rows, _first;

    // For each waiting pivot, how much of its row goes into each other row.
    private readonly double[][] _factors;
    private int _waiting;

    public Tableau(IReadOnlyList<double[]> rows, int columns)
    {
        _rows = rows.Count;
        Width = Padded(columns);
        _cells = new double[(_rows + MostWaiting) * Width + Vector<double>.Count];
        _factors = [.. Enumerable.Range(0, MostWaiting).Select(_ => new double[Padded(_rows)])];

        // Rows start on a vector's boundary. Should the collector move the array, that costs speed and nothing else.
        var address = (ulong)Marshal.UnsafeAddrOfPinnedArrayElement(_cells, 0);
        _first = (int)((0 - address) / sizeof(double) % (ulong)Vector<double>.Count);
        for (var row = 0; row < _rows; row++)
        {
            rows[row].CopyTo(Stored(row));
        }
    }

    /// <summary>The length of a row with its padding.</summary>
    public int Width { get; }

    private static int Tile => 4 * Vector<double>.Count;

    public static int Padded(int length) => (length + Tile - 1) / Tile * Tile;

    public static Span<Vector<double>> Vectors(Span<double> padded) => MemoryMarshal.Cast<double, Vector<double>>(padded);

    /// <summary>A row, brought up to date.</summary>
    public Span<double> Row(int row)
    {
        ApplyWaiting(row);
        return Stored(row);
    }

    /// <param name="target">Padded.</param>
    public void CopyColumn(int column, Span<double> target)
    {
        var cells = _cells;
        var width = Width;
        for (int row = 0, cell = _first + column; row < _rows; row++, cell += width)
        {
            target[row] = cells[cell];
        }

        for (var pivot = 0; pivot < _waiting; pivot++)
        {
            AddMultiple(target, _factors[pivot], Stored(_rows + pivot)[column]);
        }
    }

    /// <summary>Exchanges the variables of a row and a column, in every row and in the costs.</summary>
    /// <param name="columnCopy">From <see cref="CopyColumn"/>.</param>
    public void Pivot(int row, int column, ReadOnlySpan<double> columnCopy, Span<double> costs)
    {
        var entries = Row(row);
        var scale = -1 / entries[column];
        foreach (ref var vector in Vectors(entries))
        {
            vector *= scale;
        }

        // The column now stands for another variable, of which only the pivot row has any.
        var cells = _cells;
        var width = Width;
        for (int other = 0, cell = _first + column; other < _rows + _waiting; other++, cell += width)
        {
            cells[cell] = 0;
        }

        entries[column] = -scale;
        var cost = costs[column];
        costs[column] = 0;
        AddMultiple(costs, entries, Math.Abs(cost) > Negligible ? cost : 0);

        var factors = _factors[_waiting];
        columnCopy.CopyTo(factors);
        factors[row] = 0;
        foreach (ref var vector in Vectors(factors))
        {
            vector &= Vector.GreaterThan<double>(Vector.Abs(vector), new Vector<double>(Negligible));
        }

        entries.CopyTo(Stored(_rows + _waiting));
        if (++_waiting == MostWaiting)
        {
            for (var other = 0; other < _rows; other++)
            {
                ApplyWaiting(other);
            }

            _waiting = 0;
        }
    }

    private static void AddMultiple(Span<double> target, Span<double> source, double factor)
    {
        Span<Vector<double>> to = Vectors(target), from = Vectors(source);
        for (var i = 0; i < to.Length && factor != 0; i++)
        {
            to[i] = Vector.FusedMultiplyAdd(from[i], new Vector<double>(factor), to[i]);
        }
    }

    private Span<double> Stored(int row) => _cells.AsSpan(_first + row * Width, Width);

    private void ApplyWaiting(int row)
    {
        var terms = default(InlineArray8<(double Factor, nint Offset)>);
        var count = 0;
        for (var pivot = 0; pivot < _waiting; pivot++)
        {
            ref var factor = ref _factors[pivot][row];
            terms[count] = (factor, (nint)(_rows + pivot - row) * Width * sizeof(double));
            count += factor != 0 ? 1 : 0;
            factor = 0;
        }

        if (count > 0)
        {
            AddRows(Vectors(Stored(row)), terms[..count]);
        }
    }

    /// <summary>
    /// Most of a schedule's time is spent here, so no index is checked: every row is whole tiles of the same array.
    /// </summary>
    /// <param name="terms">Each is a multiple of the row that lies so many bytes after the target.</param>
    private static void AddRows(Span<Vector<double>> target, ReadOnlySpan<(double Factor, nint Offset)> terms)
    {
        for (var i = 0; i < target.Length; i += 4)
        {
            ref var to = ref target[i];
            Vector<double> a = to, b = Unsafe.Add(ref to, 1), c = Unsafe.Add(ref to, 2), d = Unsafe.Add(ref to, 3);
            foreach (ref readonly var term in terms)
            {
                var factor = new Vector<double>(term.Factor);
                ref var from = ref Unsafe.AddByteOffset(ref to, term.Offset);
                a = Vector.FusedMultiplyAdd(from, factor, a);
                b = Vector.FusedMultiplyAdd(Unsafe.Add(ref from, 1), factor, b);
                c = Vector.FusedMultiplyAdd(Unsafe.Add(ref from, 2), factor, c);
                d = Vector.FusedMultiplyAdd(Unsafe.Add(ref from, 3), factor, d);
            }

            to = a;
            Unsafe.Add(ref to, 1) = b;
            Unsafe.Add(ref to, 2) = c;
            Unsafe.Add(ref to, 3) = d;
        }
    }
}
