namespace Hearthflex.Formats.Meter;

/// <summary>Cumulative registers. The rows are one home's, in order of time.</summary>
internal static class Registers
{
    /// <summary>Consumption goes up and down; values that rise this often and next to never fall are a register.</summary>
    public static bool LooksLikeOne(ReadOnlySpan<MeterRow> rows) => Moves(rows) is var (rises, falls) && rises >= 20 && falls <= rises / 50;

    /// <summary>Replaces each value by the energy used from then on for its length; NaN where that is not known.</summary>
    public static void Difference(Span<MeterRow> rows, int[] lengths, IReadOnlyList<MeterSource> sources, Action<long> noteFall)
    {
        if (Moves(rows) is var (rises, falls) && falls > Math.Max(2, rises / 10))
        {
            throw sources[rows[0].File].Error(rows[0],
                $"the values fall {falls} times, which a register of consumption does not. "
                + "Leave --cumulative out, or give energy per interval.");
        }

        var (beforeFall, latest) = (double.NaN, double.NaN);
        for (var i = 0; i < rows.Length; i++)
        {
            var (row, energy) = (rows[i], double.NaN);
            if (i + 1 < rows.Length && rows[i + 1] is var next)
            {
                var (now, then) = (row.Value * WhPerUnit(sources[row.File]), next.Value * WhPerUnit(sources[next.File]));
                latest = double.IsNaN(now) ? latest : now;
                if (then < latest)
                {
                    noteFall(next.Time);
                    beforeFall = latest;
                }
                else if (then >= beforeFall && now < beforeFall / 2)
                {
                    // Back at its old level in one step: the register dropped out, and nothing was reset.
                    beforeFall = double.NaN;
                }
                else if (lengths[i] == 0 || next.Time - row.Time == lengths[i])
                {
                    energy = Math.Round((then - now) / WhPerUnit(sources[row.File]), 8);
                }

                row = row with { Estimated = row.Estimated || next.Estimated };
            }

            rows[i] = row with { Value = energy };
        }
    }

    private static double WhPerUnit(MeterSource source) => source.Unit == MeterUnit.Wh ? 1 : 1000;

    private static (int Rises, int Falls) Moves(ReadOnlySpan<MeterRow> rows)
    {
        var (rises, falls, previous) = (0, 0, double.NaN);
        foreach (var row in rows)
        {
            rises += row.Value > previous ? 1 : 0;
            falls += row.Value < previous ? 1 : 0;
            previous = double.IsNaN(row.Value) ? previous : row.Value;
        }

        return (rises, falls);
    }
}
