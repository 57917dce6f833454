using Hearthflex.Series;

namespace Hearthflex.Formats.Meter;

/// <summary>
/// Finds the number that a file writes where it has no reading. A rare one shows as a spike; a common one would not.
/// </summary>
internal static class MissingCodes
{
    /// <summary>A value that comes up only once or twice may be a true reading.</summary>
    private const int LeastRows = 3;

    private static readonly double[] Usual =
        [99.9, 99.99, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 32767, 65535, 99999];

    public static void Blank(MeterRow[] rows, ProblemTally problems)
    {
        var codes = In(rows);
        for (var i = 0; codes.Length > 0 && i < rows.Length; i++)
        {
            if (codes.Contains(rows[i].Value))
            {
                problems.Note(ProblemKind.MissingCode, rows[i].Time);
                rows[i] = rows[i] with { Value = double.NaN };
            }
        }
    }

    /// <summary>
    /// The usual codes that fill over 1 % of the rows and outnumber the values within 2 % of them, as a real load does not.
    /// </summary>
    private static double[] In(ReadOnlySpan<MeterRow> rows)
    {
        int[] equal = new int[Usual.Length], near = new int[Usual.Length];
        foreach (var row in rows)
        {
            for (var i = 0; i < Usual.Length && row.Value > 0.98 * Usual[i]; i++)
            {
                equal[i] += row.Value == Usual[i] ? 1 : 0;
                near[i] += row.Value != Usual[i] && row.Value < 1.02 * Usual[i] ? 1 : 0;
            }
        }

        var least = Math.Max(LeastRows, rows.Length / 100 + 1);
        return [.. Usual.Where((_, i) => equal[i] >= least && equal[i] > near[i])];
    }
}
