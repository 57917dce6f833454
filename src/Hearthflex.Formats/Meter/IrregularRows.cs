namespace Hearthflex.Formats.Meter;

/// <summary>
/// Rows that are off the clock's grid: read a little late, or written whenever the value changed. They are in order of time.
/// </summary>
internal static class IrregularRows
{
    /// <summary>After this long without a row, a logger is taken to have been off, unless its register has not moved.</summary>
    private const int LongestSilence = 6 * 3600;

    private static readonly int[] Steps = [60, 120, 300, 600, 900, 1200, 1800, 3600];

    /// <summary>Moves stamps that are some seconds off to their grid. False if the rows follow none.</summary>
    public static bool TrySnap(MeterRow[] rows)
    {
        var first = rows[0].Time;
        if (Array.TrueForAll(rows, row => row.Time % 60 == 0))
        {
            return true;
        }

        var median = MedianDistance(rows);
        var step = Steps.MinBy(step => Math.Abs(step - median));

        // Hours start at a quarter or half past in some zones.
        var grid = Math.Min(step, step % 900 == 0 ? 900 : 300);
        long Nearest(long time) => (time + grid / 2) / grid * grid;
        bool IsNear(MeterRow row) => Math.Abs(row.Time - Nearest(row.Time)) <= Math.Clamp(step / 8, 15, 120);
        if (Math.Abs(step - median) > step / 4 || !Array.TrueForAll(rows, IsNear))
        {
            return Array.TrueForAll(rows, row => (row.Time - first) % 60 == 0);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = rows[i] with { Time = Nearest(rows[i].Time) };
        }

        return true;
    }

    public static int Step(MeterRow[] rows) => MedianDistance(rows) switch { <= 300 => 300, < 3000 => 900, _ => 3600 };

    /// <summary>
    /// The energy or mean power of each interval that the rows cover. Power holds until it changes; a register rises evenly.
    /// </summary>
    public static MeterRow[] Resample(MeterRow[] rows, int step, bool isRegister)
    {
        var result = new List<MeterRow>();
        var start = long.MinValue;
        var sum = 0.0;
        var covered = 0L;
        var known = isRegister ? rows.Where(
            (row, i) => !double.IsNaN(row.Value) || (i + 1 < rows.Length && rows[i + 1].Time == row.Time + 1)).ToArray() : rows;
        foreach (var (row, next) in known.Zip(known.Skip(1)))
        {
            var perSecond = isRegister ? (next.Value - row.Value) / (next.Time - row.Time) : row.Value / step;
            var isIdle = Math.Abs(perSecond * (next.Time - row.Time)) < 0.02
                && next.Time - row.Time < 400L * NodaConstants.SecondsPerDay;
            for (var time = row.Time; time < next.Time && !double.IsNaN(perSecond)
                && (isIdle || next.Time - row.Time <= LongestSilence);)
            {
                if (time / step * step != start)
                {
                    start = time / step * step;
                    sum = 0;
                    covered = 0;
                }

                var seconds = Math.Min(next.Time, start + step) - time;
                sum += perSecond * seconds;
                covered += seconds;
                time += seconds;
                if (covered == step)
                {
                    var isSpread = !isIdle && isRegister && next.Time - row.Time > 3600;
                    result.Add(row with { Time = start, Value = sum, Estimated = row.Estimated || isSpread });
                }
            }
        }

        return [.. result];
    }

    private static long MedianDistance(MeterRow[] rows) =>
        rows.Zip(rows.Skip(1), (row, next) => next.Time - row.Time).Order().ElementAtOrDefault((rows.Length - 1) / 2);
}
