using Hearthflex.Formats;
using Hearthflex.Formats.Standards;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

internal enum DataKind
{
    Meter,
    Weather,
    Thermostat,
    Homes,
    Events,
    Prices,
}

/// <summary>What the files held, whether or not the store had it before.</summary>
/// <param name="Readings">Meter or thermostat readings, or weather samples.</param>
internal sealed record ImportResult(int Homes, long Readings, IReadOnlyList<string> Warnings)
{
    public int Stations { get; init; }

    public int Events { get; init; }

    public Instant? From { get; init; }

    public Instant? Until { get; init; }

    public double? TotalKwh { get; init; }

    public IReadOnlyList<MeterProblem> Problems { get; init; } = [];

    /// <summary>How each meter file was understood.</summary>
    public IReadOnlyList<FileLayout> Files { get; init; } = [];

    /// <summary>The lengths that meter readings have.</summary>
    public IReadOnlyList<int> IntervalMinutes { get; init; } = [];
}

/// <summary>Brings files into the store: all of them or none, each correcting those before it.</summary>
internal static class Import
{
    public static ImportResult Run(
        Store store, DataKind kind, IReadOnlyList<string> files, ImportOptions options,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        void Report(double share)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke(share);
        }

        if (options.Home is { } home && (home == "" || home != home.Trim()))
        {
            throw new InputException($"--home '{home}' is empty or has spaces around it. Give the home's id alone.");
        }

        var leftOut = new List<string>();
        files = InputFiles.Expand(files, leftOut.Add);
        ImportResult? result = null;
        store.Transaction(() =>
        {
            store.Settings.KeepFirstZone(options.Zone);
            var zoned = options with { Zone = options.Zone ?? store.Settings.Zone };
            result = kind switch
            {
                DataKind.Meter => MeterImport.Run(store, files, zoned, Report),
                DataKind.Weather => WeatherImport.Run(store, files, zoned, Report),
                DataKind.Thermostat => ThermostatImport.Run(store, files, zoned, Report),
                DataKind.Prices => Prices(store, files, zoned),
                DataKind.Homes => Homes(store, files, zoned),
                _ => Events(store, files, zoned),
            };
            Report(1);
        });
        return result! with { Warnings = [.. leftOut, .. result.Warnings] };
    }

    /// <summary>Imports into a store that is thrown away, which borrows the zone and homes of the real one, if any.</summary>
    public static ImportResult DryRun(
        Store? real, DataKind kind, IReadOnlyList<string> files, ImportOptions options,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        using var store = Store.Temporary();
        store.Homes.Save(real?.Homes.All() ?? []);
        return Run(store, kind, files, options with { Zone = options.Zone ?? real?.Settings.Zone }, progress, cancellation);
    }

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(3)) + (names.Count > 3 ? $" and {names.Count - 3:N0} more" : "");

    public static InputException NoRows(string file) =>
        new($"{file}: there are no values below the header. Check that it is the right file.");

    private static ImportResult Prices(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        if (options.Area?.ToUpperInvariant() is { } area)
        {
            store.Settings.Set("price-area", store.Settings.Get("price-area") is { } kept && kept != area
                ? throw new InputException(
                    $"The store holds the prices of {kept}, and a portfolio has one market. Give another --store for {area}.")
                : area);
        }

        var all = new List<MarketPrice>();
        foreach (var file in files)
        {
            var prices = (KnownFormats.ReadPrices(file, options) ?? PriceFile.Read(file, options)) is { Count: > 0 } read
                ? read : throw NoRows(file);
            store.Prices.Save(prices);
            all.AddRange(prices);
        }

        return new ImportResult(
            0, all.Count, [])
        { From = all.Min(price => price.Time), Until = all.Max(price => price.Time + price.Length) };
    }

    private static ImportResult Homes(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        var (ids, warnings) = (new HashSet<string>(), new List<string>());
        foreach (var file in files)
        {
            using var table = new Table(file, options, "home", "home_id");
            List<Home> homes = [];

            // Held until the import ends, lest it undo an opt-out that was made after the home was read.
            store.Transaction(Subject.Homes, () => homes = [.. HomesFile.Read(table, options.Zone, Finder(store))]);
            if (homes.Count == 0)
            {
                throw NoRows(file);
            }

            homes.RemoveAll(home => options.Group is { } group && !home.Groups.Contains(group));
            store.Homes.Save(homes);
            ids.UnionWith(homes.Select(home => home.Id));
            warnings.AddRange(UnknownColumns(table, [.. HomesFile.Header, "home_id"]));
        }

        return new ImportResult(ids.Count, 0, warnings);
    }

    /// <summary>Looks homes up one by one, until the file proves long enough to load them all.</summary>
    private static Func<string, Home?> Finder(Store store)
    {
        var asked = 0;
        var all = new Lazy<Dictionary<string, Home>>(() => store.Homes.All().ToDictionary(home => home.Id));
        return id => ++asked <= 200 ? store.Homes.Find(id) : all.Value.GetValueOrDefault(id);
    }

    private static ImportResult Events(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        var (events, warnings) = (new Dictionary<string, FlexEvent>(), new List<string>());
        var assumed = new List<string>();
        Direction Unstated(string id)
        {
            if (options.Directions.Count == 0)
            {
                assumed.Add(id);
                return Direction.Decrease;
            }

            return options.Directions.FirstOrDefault(rule => rule.Matches(id))?.Direction
                ?? throw new InputException($"Event '{id}' states no direction and matches no --direction. Add one for it.");
        }

        foreach (var file in files)
        {
            using var table = new Table(file, options, "home", "home_id");
            foreach (var flexEvent in EventsFile.Read(table, options.Zone, Unstated) is { Count: > 0 } read ? read : throw NoRows(file))
            {
                events[flexEvent.Id] = flexEvent;
            }

            warnings.AddRange(UnknownColumns(table, [.. EventsFile.Header, "home_id", "event_id", "date", "start_time", "end_time"]));
        }

        foreach (var flexEvent in events.Values)
        {
            if (store.Events.Headings(flexEvent.Id).Count == 0)
            {
                store.Events.Save(flexEvent);
                continue;
            }

            // Under this lock nobody cancels the event between the look and the change.
            store.Transaction(Subject.Orders, () =>
            {
                if (store.Events.Headings(flexEvent.Id)[0].Status != EventStatus.Imported)
                {
                    throw new InputException(
                        $"Event '{flexEvent.Id}' was planned or cancelled in this store. Give the imported one another id.");
                }

                store.Events.Save(flexEvent);
            });
        }

        if (assumed.Count > 0)
        {
            warnings.Add($"Events that state no direction were taken as decreases: {Some(assumed)}. If any raised consumption, "
                + "import them again with --direction increase, or for some ids with --direction 'low-*=increase' --direction decrease.");
        }

        var homes = events.Values.SelectMany(e => e.Commands.Select(command => command.Home).Concat(e.ControlHomes ?? []))
            .Distinct().ToList();
        if (homes.Except(store.Homes.All().Select(home => home.Id)).ToList() is { Count: > 0 } unknown)
        {
            warnings.Add($"The events name homes that the store does not have yet: {Some(unknown)}.");
        }

        return new ImportResult(homes.Count, 0, warnings)
        {
            Events = events.Count,
            From = events.Values.Min(flexEvent => flexEvent.Window.Start),
            Until = events.Values.Max(flexEvent => flexEvent.Window.End),
        };
    }

    // A misspelt column would otherwise drop a household's limit without a word.
    private static IEnumerable<string> UnknownColumns(Table table, string[] known) =>
        table.Header.Where(name => name != "").ExceptBy(known.Select(Table.Key), Table.Key)
            .Select(name => $"{table.Path}: the column '{name}' is not known and was ignored.");
}
