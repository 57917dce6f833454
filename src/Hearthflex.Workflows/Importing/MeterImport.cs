using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Standards;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

/// <summary>Sorts the rows of all files by home, then builds, checks and saves the homes in batches.</summary>
internal static class MeterImport
{
    /// <summary>The part of the progress bar for reading the files. Storing has the rest.</summary>
    private const double ReadingShare = 0.7;

    /// <summary>Homes are built in parallel, in batches of about this many rows, which bounds the memory.</summary>
    private const int BatchRows = 500_000;

    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options, Action<double> progress)
    {
        if (options.Interval is { } interval && !Intervals.IsValid((long)interval.TotalSeconds))
        {
            throw new InputException($"{Input.Interval} must be whole minutes from 1m to 60m.");
        }

        var members = options.Group is null ? null : store.Homes.All(options.Group).Select(home => home.Id).ToHashSet();
        using var spool = new RowSpool();
        var sources = files
            .Select((file, i) => Read(file, i, spool, options, share => progress(ReadingShare * (i + share) / files.Count)))
            .ToList();
        var erased = store.Erased.Among(spool.Tracks.Select(track => track.Home));
        var tracks = spool.Tracks.Where(track => !erased.Contains(track.Home) && (members?.Contains(track.Home) ?? true))
            .OrderBy(track => track.Home, StringComparer.Ordinal).ToList();
        var fullest = spool.Tracks.MaxBy(track => track.Count)!;
        var usual = new Lazy<int?>(
            () => Builder(fullest, () => null).Build(spool.Read(fullest)) is [.., var last] ? last.Seconds : null);
        ReadingBuilder Builder(RowSpool.Telemetry track, Func<int?> usualSeconds) =>
            new(track.Home, sources, options, () => store.Readings.Recorded(track.Home), usualSeconds);

        var homes = new List<Summary>();
        (Reading[] Readings, Summary Summary)[] built = [];
        foreach (var batch in tracks.Chunk(Math.Max(2, BatchRows / fullest.Count)).Append([]))
        {
            // This thread, which owns the transaction, saves one batch while others build the next.
            var building =
                Task.Run(() => BuildAll(batch, track => Build(track.Home, spool.Read(track), Builder(track, () => usual.Value))));
            try
            {
                store.Readings.Save(built.Select(home => (home.Summary.Home, home.Readings)));
                homes.AddRange(built.Select(home => home.Summary));
                progress(ReadingShare + (1 - ReadingShare) * homes.Count / Math.Max(1, tracks.Count));
            }
            finally
            {
                // The spool must outlive its readers.
                Task.WaitAny(building);
            }

            built = building.GetAwaiter().GetResult();
        }

        KeptProblems.Update(
            store,
            [.. homes.Where(home => home.Readings > 0).Select(
                home => new CheckedHome(home.Home, home.Span!.Value, home.Problems))]);
        var problems = homes.SelectMany(home => home.Problems).ToList();
        var registers = homes.SelectMany(home => home.RegisterFiles).ToHashSet();
        List<Problem> warnings =
            [.. sources.SelectMany(source => source.Warnings), .. Warnings(problems), .. ErasedHomes.Warning(erased)];
        if (sources.Select(source => source.HomeOfName).OfType<string>().Distinct().ToList() is { Count: > 1 } named)
        {
            warnings.Add(
                $"Files that name no home were taken as a home each: {Import.Some(named)}. "
                + $"If they are one home's, give {Input.HomeId}.");
        }

        if (options.Cumulative is null && registers.Order().Select(file => sources[file].Path).ToList() is { Count: > 0 } guessed)
        {
            warnings.Add(
                $"{Import.Some(guessed)}: values that keep rising were read as a register. "
                + $"If they are not, give {Input.PerInterval}.");
        }

        return new ImportResult(homes.Count(home => home.Readings > 0), homes.Sum(home => (long)home.Readings), warnings)
        {
            From = homes.Min(home => home.Span?.Start),
            Until = homes.Max(home => home.Span?.End),
            TotalKwh = homes.Sum(home => home.Kwh),
            Problems = problems,
            Files = [.. sources.Select((source, file) => FileLayout.Of(source, registers.Contains(file)))],
            IntervalMinutes = [.. homes.SelectMany(home => home.Minutes).Distinct().Order()],
        };
    }

    private static MeterSource Read(string file, int index, RowSpool spool, ImportOptions options, Action<double> progress)
    {
        progress(0);
        if (KnownFormats.ReadMeter(file, options, spool, index) is { } known)
        {
            return known;
        }

        using var table = new Table(file, options);
        var source = new MeterReader(table, options).ReadInto(spool, index, progress);
        return spool.Tracks.Any(track => track.Count > 0 && track.LastFile == index) ? source : throw Import.NoRows(file);
    }

    private static (Reading[], Summary)[] BuildAll(
        RowSpool.Telemetry[] batch, Func<RowSpool.Telemetry, (Reading[], Summary)> build)
    {
        var built = new (Reading[], Summary)[batch.Length];
        var errors = new InputException?[batch.Length];
        Parallel.For(0, batch.Length, i =>
        {
            try
            {
                built[i] = build(batch[i]);
            }
            catch (InputException error)
            {
                errors[i] = error;
            }
        });

        // The first home's error, whichever thread met one first.
        return Array.Find(errors, error => error is not null) is { } first ? throw first : built;
    }

    private static (Reading[], Summary) Build(string home, MeterRow[] rows, ReadingBuilder builder)
    {
        var readings = builder.Build(rows);
        if (readings.Length == 0)
        {
            return (readings, new Summary(home, 0, 0, null, [.. builder.Problems]));
        }

        var kwSeconds = 0.0;
        var minutes = new List<int>();
        foreach (var reading in readings)
        {
            kwSeconds += (double)reading.Kw * reading.Seconds;
            if (minutes.Count == 0 || minutes[^1] != reading.Seconds / 60)
            {
                minutes.Add(reading.Seconds / 60);
            }
        }

        var span = new Interval(Instant.FromUnixTimeSeconds(readings[0].Start), Instant.FromUnixTimeSeconds(readings[^1].End));
        var problems = MeterCheck.Find(Readings.ToSeries(home, readings));
        return (readings, new Summary(home, readings.Length, kwSeconds / 3600, span, [.. problems, .. builder.Problems])
        {
            RegisterFiles = builder.RegisterFiles,
            Minutes = minutes,
        });
    }

    /// <summary>One line for each kind of problem, however many homes have it.</summary>
    private static List<Problem> Warnings(List<MeterProblem> problems) =>
        [.. problems.GroupBy(problem => problem.Kind).OrderBy(kind => kind.Key).Select(Warning)];

    private static Problem Warning(IGrouping<ProblemKind, MeterProblem> kind)
    {
        var worst = kind.OrderByDescending(problem => problem.Readings).ToList();
        var readings = worst.Sum(problem => (long)problem.Readings);
        var examples = worst.Take(Import.MostNamed).Select(problem => (Problem)$"{problem.Home} at {problem.Worst.Start}");
        return $"{(worst.Count == 1 ? "1 home has" : $"{worst.Count:N0} homes have")} {kind.Key.Describe()} "
            + $"({readings:N0} interval{(readings == 1 ? "" : "s")}): "
            + $"{Problem.Join(", ", examples)}{Import.AndMore(worst.Count)}.";
    }

    private sealed record Summary(string Home, int Readings, double Kwh, Interval? Span, MeterProblem[] Problems)
    {
        public HashSet<int> RegisterFiles { get; init; } = [];

        public List<int> Minutes { get; init; } = [];
    }
}
