using Hearthflex.Series;

namespace Hearthflex.Formats.Meter;

/// <summary>Turns one home's rows into readings, and notes what was wrong with them.</summary>
/// <param name="stored">The readings the home already has, which give the interval of a few scattered corrections.</param>
/// <param name="usual">The interval of the other homes, for one whose stamps are too few to show its own.</param>
internal sealed class ReadingBuilder(
    string home, IReadOnlyList<MeterSource> sources, ImportOptions options, Func<Reading[]> stored, Func<int?> usual)
{
    // One reading above the first is a fault or a code such as -9999; most readings above the second are in another unit.
    private const double MostKw = 2000, MostUsualKw = 200;

    // No roof exports this much: such a reading is a code such as -999.
    private const double MostExportKw = 200;

    private readonly Dictionary<ProblemKind, MeterProblem> _problems = [];

    public IEnumerable<MeterProblem> Problems => _problems.Values;

    /// <param name="rows">In the order of the files and their lines; changed in place.</param>
    public Reading[] Build(MeterRow[] rows)
    {
        var files = new List<Range>();
        for (int from = 0, until = 0; from < rows.Length; from = until)
        {
            while (until < rows.Length && rows[until].File == rows[from].File)
            {
                until++;
            }

            files.Add(from..until);
            if (options.Zone is { } zone)
            {
                RepeatedHour.Resolve(rows.AsSpan(from..until), sources[rows[from].File], zone);
            }
        }

        // A register runs on from one file to the next; other files may each have their own interval.
        Reading[] readings = [];
        foreach (var range in options.Cumulative ? [Range.All] : files)
        {
            var distinct = Distinct(rows.AsSpan(range));
            var newer = ToReadings(distinct, LengthsOf(distinct, readings));
            readings = readings.Length == 0 ? newer : Readings.Overlay(readings, newer);
        }

        for (var i = 1; i < readings.Length; i++)
        {
            if (readings[i].Seconds != readings[i - 1].Seconds)
            {
                Note(ProblemKind.IntervalChange, readings[i].Start);
            }
        }

        if (readings.Length == 0 && rows.Length > 0)
        {
            Note(ProblemKind.NoReadings, rows[0].Time, rows.Length);
        }

        return readings;
    }

    private Span<MeterRow> Distinct(Span<MeterRow> rows)
    {
        var sorted = 1;
        while (sorted < rows.Length && rows[sorted - 1].Time <= rows[sorted].Time)
        {
            sorted++;
        }

        if (sorted < rows.Length)
        {
            // The place in the low bits keeps rows of the same time in their order.
            var keys = new long[rows.Length];
            for (var i = 0; i < keys.Length; i++)
            {
                keys[i] = (rows[i].Time << 29) + i;
            }

            keys.AsSpan().Sort(rows);
        }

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
                    Note(earlier.Value == row.Value ? ProblemKind.Duplicate : ProblemKind.ConflictingDuplicate, row.Time);
                }

                rows[count - 1] = row;
            }
        }

        return rows[..count];
    }

    private int[] LengthsOf(Span<MeterRow> rows, Reading[] earlier)
    {
        var backwards = options.StampsAtEnd && !options.Cumulative;
        var distances = new long[rows.Length - 1];
        for (var i = 0; i < distances.Length; i++)
        {
            distances[backwards ? ^(i + 1) : i] = rows[i + 1].Time - rows[i].Time;
        }

        var time = rows[0].Time - (backwards ? 1 : 0);
        int? Known(Reading[] readings) => readings.Length == 0 || (distances.Length > 0 && time >= readings[^1].End)
            ? null
            : readings.LastOrDefault(reading => reading.Start <= time, readings[0]).Seconds;
        var lengths = (int?)options.Interval?.TotalSeconds is { } given
            ? [.. distances.Select(distance => distance < given ? 0 : given), given]
            : Intervals.Find(distances, () => Known(earlier) ?? Known(stored()), usual);
        if (backwards)
        {
            Array.Reverse(lengths);
        }

        return lengths;
    }

    private Reading[] ToReadings(Span<MeterRow> rows, int[] lengths)
    {
        if (options.Cumulative)
        {
            Registers.Difference(rows, lengths, sources, time => Note(ProblemKind.RegisterFall, time));
        }
        else if (Registers.LooksLikeOne(rows))
        {
            throw Error(rows[0], "has values that only ever rise, like a meter's register. Give --cumulative.");
        }

        var readings = new Reading[rows.Length];
        var (count, high) = (0, 0);
        var codes = options.Cumulative ? [] : MissingCodes.In(rows);
        for (var i = 0; i < rows.Length; i++)
        {
            var (row, seconds) = (rows[i], lengths[i]);
            if (double.IsNaN(row.Value))
            {
                continue;
            }

            if (seconds == 0)
            {
                throw Error(row, "has no regular interval of 1 to 60 minutes here. Check the stamps; for lone readings give --interval.");
            }

            var start = options.StampsAtEnd && !options.Cumulative ? row.Time - seconds : row.Time;
            if (codes.Length > 0 && codes.Contains(row.Value))
            {
                Note(ProblemKind.MissingCode, start);
                continue;
            }

            var unit = sources[row.File].Unit;
            var kw = row.Value / (unit is MeterUnit.Wh or MeterUnit.W ? 1000 : 1)
                * (unit is MeterUnit.Kwh or MeterUnit.Wh ? 3600.0 / seconds : 1);
            high += Math.Abs(kw) > MostUsualKw ? 1 : 0;
            if (high > rows.Length / 2)
            {
                throw Error(row, $"would draw {kw:G6} kW, which no home does. Check the unit (Wh or kWh?), give --cumulative "
                    + "for a register, and leave a missing value empty.");
            }

            if (kw is > MostKw or < -MostExportKw)
            {
                Note(ProblemKind.Impossible, start);
                continue;
            }

            readings[count++] = new Reading(start, (float)kw, (ushort)seconds, row.Estimated);
        }

        Array.Resize(ref readings, count);
        return readings;
    }

    private InputException Error(MeterRow row, string text) => sources[row.File].Error(row, $"home '{home}' {text}");

    private void Note(ProblemKind kind, long time, int count = 1)
    {
        var instant = Instant.FromUnixTimeSeconds(time);
        var problem = _problems.GetValueOrDefault(kind) ?? new MeterProblem(home, kind, 0, new Interval(instant, instant));
        _problems[kind] = problem with { Readings = problem.Readings + count };
    }
}
