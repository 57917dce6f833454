using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>Cumulative registers. The rows are those of one register, in order of time.</summary>
internal static class Registers
{
    /// <summary>A register that seems to roll over was reset if that would take more power than this.</summary>
    private const double MostKw = 50;

    /// <summary>
    /// Consumption goes up and down; values that rise often and next to never fall are a register.
    /// Null for those in between, such as a counter that starts again each day.
    /// </summary>
    public static bool? LooksLikeOne(ReadOnlySpan<MeterRow> rows, bool isNamedSo) => Moves(rows) switch
    {
        var (rises, falls) when isNamedSo && rises > falls && falls <= Math.Max(1, rises / 10) => true,
        ( >= 20 and var rises, var falls) when falls <= rises / 15 => falls <= rises / 50 ? true : null,
        _ => false,
    };

    /// <summary>
    /// Makes the values one rising count of kWh or Wh: mends drop-outs and roll-overs, and puts a missing value before a reset.
    /// </summary>
    public static MeterRow[] Mend(MeterRow[] rows, IReadOnlyList<MeterSource> sources, Action<long> noteFall)
    {
        var (rises, falls) = Moves(rows);
        if (falls > Math.Max(2, rises / 10))
        {
            throw sources[rows[0].File].Error(rows[0],
                $"the values fall {falls} times, which a register of consumption does not. "
                + $"Leave {Input.Cumulative} out, or give energy per interval.");
        }

        double PerKwh(MeterRow row) => sources[row.File].Unit == MeterUnit.Wh ? 1000 : 1;
        var known = Enumerable.Range(0, rows.Length).Where(i => !double.IsNaN(rows[i].Value)).ToArray();
        var kwh = Array.ConvertAll(rows, row => Math.Abs(row.Value) / PerKwh(row));
        var mended = Array.ConvertAll(rows, row => row);
        var resets = new List<MeterRow>();
        var carried = 0.0;
        for (var k = 0; k < known.Length; k++)
        {
            int i = known[k], before = known[Math.Max(0, k - 1)];
            bool IsPlausible(double rise, int at) =>
                rise >= 0 && rise <= MostKw * Math.Max(60, rows[at].Time - rows[before].Time) / 3600;
            if (kwh[i] < kwh[before])
            {
                var back = known.Skip(k).Take(50).FirstOrDefault(j => kwh[j] != kwh[i], i);
                var capacity = Math.Pow(10, Math.Ceiling(Math.Log10(kwh[before])));
                if (IsPlausible(kwh[back] - kwh[before], back) && kwh[back] - kwh[before] < kwh[before] - kwh[i] + 1)
                {
                    // Back at its old level in one step: the register dropped out, and nothing was reset.
                    var share = (double)(rows[i].Time - rows[before].Time) / (rows[back].Time - rows[before].Time);
                    kwh[i] = kwh[before] + share * (kwh[back] - kwh[before]);
                    mended[i] = mended[i] with { Estimated = true };
                }
                else if (capacity >= 1000 && IsPlausible(capacity - kwh[before] + kwh[i], i))
                {
                    carried += capacity;
                }
                else
                {
                    noteFall(rows[i].Time);
                    resets.Add(rows[i] with { Time = rows[i].Time - 1, Value = double.NaN });
                    carried += kwh[before] - kwh[i];
                }
            }
            else if (k == 1 && kwh[before] == 0 && !IsPlausible(kwh[i], i))
            {
                mended[before] = mended[before] with { Value = double.NaN };
            }

            mended[i] = mended[i] with { Value = (kwh[i] + carried) * PerKwh(rows[^1]), File = rows[^1].File };
        }

        return [.. mended.Concat(resets).OrderBy(row => row.Time)];
    }

    /// <summary>The energy used from each stamp on for its length; NaN where that is not known.</summary>
    public static MeterRow[] Difference(MeterRow[] mended, Func<MeterRow[], int[]> lengthsOf)
    {
        var resets = mended.Zip(mended.Skip(1))
            .Where(pair => double.IsNaN(pair.First.Value) && pair.First.Time + 1 == pair.Second.Time)
            .Select(pair => pair.Second.Time).ToHashSet();
        var rows = Array.FindAll(mended, row => !resets.Contains(row.Time + 1));
        var lengths = lengthsOf(rows);
        for (var i = 0; i + 1 < rows.Length; i++)
        {
            var next = rows[i + 1];
            var isKnown = !resets.Contains(next.Time) && (lengths[i] == 0 || next.Time - rows[i].Time == lengths[i]);
            rows[i] = rows[i] with
            {
                Value = isKnown ? Math.Round(next.Value - rows[i].Value, 8) : double.NaN,
                Estimated = rows[i].Estimated || next.Estimated,
            };
        }

        rows[^1] = rows[^1] with { Value = double.NaN };
        return rows;
    }

    private static (int Rises, int Falls) Moves(ReadOnlySpan<MeterRow> rows)
    {
        var rises = 0;
        var falls = 0;
        var previous = double.NaN;
        foreach (var row in rows)
        {
            // A zero may be a drop-out: what follows it tells.
            if (row.Value is not (0 or double.NaN))
            {
                rises += row.Value > previous ? 1 : 0;
                falls += row.Value < previous ? 1 : 0;
                previous = row.Value;
            }
        }

        return (rises, falls);
    }
}
