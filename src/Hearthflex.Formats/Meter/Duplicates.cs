using Hearthflex.Series;

namespace Hearthflex.Formats.Meter;

internal static class Duplicates
{
    /// <summary>The rows in order of time, with the last value of each time. They are changed in place.</summary>
    public static MeterRow[] Remove(MeterRow[] rows, ProblemTally problems)
    {
        var sorted = 1;
        while (sorted < rows.Length && rows[sorted - 1].Time < rows[sorted].Time)
        {
            sorted++;
        }

        if (sorted >= rows.Length)
        {
            return rows;
        }

        // The place in the low bits keeps rows of the same time in their order.
        var keys = new long[rows.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = (rows[i].Time << 29) + i;
        }

        Array.Sort(keys, rows);
        var count = 0;
        foreach (var row in rows)
        {
            if (count == 0 || rows[count - 1].Time != row.Time)
            {
                rows[count++] = row;
            }
            else if (!double.IsNaN(row.Value))
            {
                var earlier = rows[count - 1];
                if (!double.IsNaN(earlier.Value) && earlier.File == row.File)
                {
                    problems.Note(
                        earlier.Value == row.Value ? ProblemKind.Duplicate : ProblemKind.ConflictingDuplicate, row.Time);
                }

                rows[count - 1] = row;
            }
        }

        return rows[..count];
    }
}
