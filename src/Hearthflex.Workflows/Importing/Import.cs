using Hearthflex.Formats.Tables;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

/// <summary>Brings files into the store: all of them or none, each correcting those before it.</summary>
internal static class Import
{
    /// <summary>Enough to find the pattern, and short enough for a line.</summary>
    public const int MostNamed = 3;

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
            throw new InputException($"{Input.Home} '{home}' is empty or has spaces around it. Give the home's id alone.");
        }

        var leftOut = new List<Problem>();
        files = InputFiles.Expand(files, leftOut.Add);
        ImportResult? result = null;
        store.Transaction(() =>
        {
            store.Settings.KeepFirstZone(options.Zone);
            var zoned = options with { Zone = options.Zone ?? store.Settings.Zone, Warn = leftOut.Add };
            result = kind switch
            {
                DataKind.Meter => MeterImport.Run(store, files, zoned, Report),
                DataKind.Weather => WeatherImport.Run(store, files, zoned, Report),
                DataKind.Thermostat => ThermostatImport.Run(store, files, zoned, Report),
                DataKind.Prices => PriceImport.Run(store, files, zoned),
                DataKind.Holidays => HolidayImport.Run(store, files, zoned),
                DataKind.Homes => HomesImport.Run(store, files, zoned),
                _ => EventsImport.Run(store, files, zoned),
            };
            Report(1);
        });
        return result! with { Warnings = [.. leftOut.Distinct(), .. result.Warnings] };
    }

    /// <summary>Imports into a store that is thrown away, which borrows the zone and homes of the real one, if any.</summary>
    public static ImportResult DryRun(
        Store? real, DataKind kind, IReadOnlyList<string> files, ImportOptions options,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        using var store = Store.Temporary();
        store.Homes.Save(real?.Homes.All() ?? []);
        real?.Erased.CopyTo(store);
        return Run(store, kind, files, options with { Zone = options.Zone ?? real?.Settings.Zone }, progress, cancellation);
    }

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + AndMore(names.Count);

    public static string AndMore(int count) => count > MostNamed ? $" and {count - MostNamed:N0} more" : "";

    public static InputException NoRows(string file) =>
        new($"{file}: there are no values below the header. Check that it is the right file.");

    /// <summary>Warnings, since a misspelt column would otherwise drop a household's limit without a word.</summary>
    public static IEnumerable<Problem> UnknownColumns(Table table, string[] known) =>
        table.Header.Where(name => name != "").ExceptBy(known.Select(Table.Key), Table.Key)
            .Select(name => (Problem)$"{table.Path}: the column '{name}' is not known and was ignored.");
}
