using Hearthflex.Formats.Tables;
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

    private readonly ProblemTally _problems = new(home);

    public IEnumerable<MeterProblem> Problems => _problems.All;

    /// <summary>The files whose values were read as a register.</summary>
    public HashSet<int> RegisterFiles { get; } = [];

    /// <param name="rows">In the order of the files and their lines; changed in place.</param>
    public Reading[] Build(MeterRow[] rows)
    {
        // A register runs on from one file to the next; other files may each have their own interval.
        var registers = new List<MeterRow[]>();
        var parts = new List<List<MeterRow[]>>();
        for (int from = 0, until = 0; from < rows.Length; from = until)
        {
            while (until < rows.Length && rows[until].File == rows[from].File)
            {
                until++;
            }

            var channels = ChannelsOf(until - from == rows.Length ? rows : rows[from..until]);
            if (channels.Count > 0 && AreRegisters(channels))
            {
                RegisterFiles.Add(rows[from].File);
                registers.AddRange(channels);
            }
            else if (channels.Count > 0)
            {
                parts.Add(channels);
            }
        }

        var readings = registers.Count > 0 ? FromRegisters(registers) : [];
        Reading[] exports = [];
        foreach (var channels in parts)
        {
            if (channels.TrueForAll(channel => channel[0].Channel < 0))
            {
                exports = Correct(exports, channels);
            }
            else
            {
                readings = Correct(readings, channels);
            }
        }

        if (exports.Length > 0)
        {
            readings = NetRows.Add(readings, exports)
                ?? throw Error(rows[0], "has imports and exports at different intervals. Download both at the same one.");
        }

        for (var i = 1; i < readings.Length; i++)
        {
            if (readings[i].Seconds != readings[i - 1].Seconds)
            {
                _problems.Note(ProblemKind.IntervalChange, readings[i].Start);
            }
        }

        if (readings.Length == 0 && rows.Length > 0)
        {
            _problems.Note(ProblemKind.NoReadings, rows[0].Time, rows.Length);
        }

        return readings;
    }

    /// <summary>One file's rows by channel, each at its instant and in order of time.</summary>
    private List<MeterRow[]> ChannelsOf(MeterRow[] rows)
    {
        var source = sources[rows[0].File];
        var first = rows[0].Channel;
        if (source.Unit == MeterUnit.Mwh)
        {
            // From here on they are kilowatt-hours, in which the rules for registers are written.
            rows = Array.ConvertAll(rows, row => row with { Value = Math.Round(row.Value * 1000, 9) });
        }

        List<MeterRow[]> channels = Array.TrueForAll(rows, row => row.Channel == first)
            ? [rows]
            : [.. rows.GroupBy(row => row.Channel).Select(channel => channel.ToArray())];
        var chosen = source.ChannelsOfHomes.GetValueOrDefault(home) ?? source.Channels;
        channels.RemoveAll(channel => chosen?.Contains(channel[0].Channel) == false);
        return channels.ConvertAll(channel =>
        {
            if (options.Zone is { } zone)
            {
                channel = SkippedHour.Resolve(channel, source, zone);
                RepeatedHour.Resolve(channel, source, zone);
            }

            return Distinct(channel);
        });
    }

    private bool AreRegisters(List<MeterRow[]> channels)
    {
        var source = sources[channels[0][0].File];
        if (options.Cumulative is not null || source.IsPower || source.IsPerInterval)
        {
            return options.Cumulative == true;
        }

        var verdicts = channels.ConvertAll(rows => Registers.LooksLikeOne(rows, source.NamesRegister));
        var areRegisters = source.HasStateChanges || verdicts.Contains(true);
        if (!areRegisters && verdicts.Contains(null))
        {
            throw Error(
                channels[0][0],
                $"has values that seldom fall, like a register that is reset. "
                + $"Give {Input.Cumulative}, or else {Input.PerInterval}.");
        }

        return areRegisters;
    }

    private Reading[] Correct(Reading[] earlier, List<MeterRow[]> channels)
    {
        var later = FromValues(channels, earlier);
        return earlier.Length == 0 ? later : Readings.Overlay(earlier, later);
    }

    private Reading[] FromRegisters(List<MeterRow[]> parts)
    {
        var registers = parts.GroupBy(rows => rows[0].Channel).Select(same => Distinct([.. same.SelectMany(rows => rows)]))
            .ToList();
        var step = GridStep(registers);
        var energies = registers
            .Select(rows => Registers.Mend(Distinct(rows), sources, time => _problems.Note(ProblemKind.RegisterFall, time)))
            .Select(rows => step is { } seconds
                ? IrregularRows.Resample(rows, seconds, isRegister: true)
                : Registers.Difference(rows, stamps => LengthsOf(stamps, [], backwards: false)));
        return ToReadings(NetRows.Sum([.. energies], needsAll: true), step, [], atEnd: false);
    }

    private Reading[] FromValues(List<MeterRow[]> channels, Reading[] earlier)
    {
        var source = sources[channels[0][0].File];
        var atEnd = source.StampsAtEnd ?? options.StampsAtEnd ?? false;
        channels.ForEach(rows => MissingCodes.Blank(rows, _problems));

        // Energy at irregular times has no known length, and is refused further on.
        var step = GridStep(channels) is { } seconds && source.IsPower ? seconds : (int?)null;
        channels = channels.ConvertAll(
            rows => step is null ? Distinct(rows) : IrregularRows.Resample(Distinct(rows), step.Value, isRegister: false));
        return ToReadings(NetRows.Sum(channels, needsAll: false), step, earlier, atEnd && step is null);
    }

    /// <summary>
    /// The interval to which irregular rows are brought; null for regular ones, whose late stamps are put right.
    /// </summary>
    private int? GridStep(List<MeterRow[]> channels) =>
        !sources[channels[0][0].File].HasStateChanges && channels.TrueForAll(IrregularRows.TrySnap)
            ? null
            : (int?)options.Interval?.TotalSeconds ?? channels.Min(IrregularRows.Step);

    private MeterRow[] Distinct(MeterRow[] rows) => Duplicates.Remove(rows, _problems);

    private int[] LengthsOf(MeterRow[] rows, Reading[] earlier, bool backwards)
    {
        var distances = new long[rows.Length - 1];
        for (var i = 0; i < distances.Length; i++)
        {
            distances[backwards ? ^(i + 1) : i] = rows[i + 1].Time - rows[i].Time;
        }

        var time = rows[0].Time - (backwards ? 1 : 0);
        int? Known(Reading[] readings) => readings.Length == 0 || (distances.Length > 0 && time >= readings[^1].End)
            ? null
            : readings.LastOrDefault(reading => reading.Start <= time, readings[0]).Seconds;
        var stated = sources[rows[0].File].Seconds;
        var lengths = (int?)options.Interval?.TotalSeconds is { } given
            ? [.. distances.Select(distance => distance < given ? 0 : given), given]
            : Intervals.Find(distances, () => stated ?? Known(earlier) ?? Known(stored()), usual);
        if (backwards)
        {
            Array.Reverse(lengths);
        }

        return lengths;
    }

    private Reading[] ToReadings(MeterRow[] rows, int? step, Reading[] earlier, bool atEnd)
    {
        var lengths = step is null && rows.Length > 0 ? LengthsOf(rows, earlier, atEnd) : null;
        var readings = new Reading[rows.Length];
        int count = 0, high = 0, file = 0;
        var source = sources[file];
        for (var i = 0; i < rows.Length; i++)
        {
            ref readonly var row = ref rows[i];
            var seconds = step ?? lengths![i];
            if (double.IsNaN(row.Value))
            {
                continue;
            }

            if (seconds == 0)
            {
                throw Error(row,
                    $"has no regular interval of 1 to 60 minutes here. "
                    + $"Check the stamps; for lone readings give {Input.Interval}.");
            }

            var start = atEnd ? row.Time - seconds : row.Time;
            if (row.File != file)
            {
                file = row.File;
                source = sources[file];
            }

            var kw = source.Unit is MeterUnit.Wh or MeterUnit.W ? row.Value / 1000 : row.Value;
            if (!source.IsPower)
            {
                kw *= 3600.0 / seconds;
            }

            high += Math.Abs(kw) > MostUsualKw ? 1 : 0;
            if (high > rows.Length / 2)
            {
                throw Error(
                    row, $"would draw {kw:G6} kW, which no home does. Check the unit (Wh or kWh?), give {Input.Cumulative} "
                    + $"for a register, and leave a missing value empty.");
            }

            if (kw is > MostKw or < -MostExportKw)
            {
                _problems.Note(ProblemKind.Impossible, start);
                continue;
            }

            readings[count++] = new Reading(start, (float)kw, (ushort)seconds, row.Estimated);
        }

        Array.Resize(ref readings, count);
        return readings;
    }

    private InputException Error(MeterRow row, Problem text) => sources[row.File].Error(row, $"home '{home}' {text}");
}
