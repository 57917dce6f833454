using Hearthflex.Formats;
using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;
using Hearthflex.Formats.Thermostats;
using Hearthflex.Homes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Exporting;

internal sealed record ExportResult(string File, long Rows);

/// <summary>Writes the store's data as plain files that import again.</summary>
internal static class Export
{
    public static ExportResult Run(
        Store store, DataKind kind, string file, string? group = null,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        RefuseStore(file);
        var homes = store.Homes.All(group);
        var (header, rows) = kind switch
        {
            DataKind.Meter => Meter(store, homes, progress),
            DataKind.Weather => (WeatherFile.Header, Weather(store, group is null ? null : homes)),
            DataKind.Thermostat => (ThermostatWriter.Header, homes.SelectMany((home, i) =>
            {
                progress?.Invoke((double)i / homes.Count);
                return ThermostatWriter.Rows(home.Id, store.Thermostats.Recorded(home.Id));
            })),
            DataKind.Prices => (PriceFile.Header, store.Prices.All().Select(PriceFile.Row)),
            DataKind.Holidays => (HolidayFile.Header, store.Settings.Holidays.Order().Select(HolidayFile.Row)),
            DataKind.Homes => (HomesFile.Header, homes.Select(HomesFile.Row)),
            _ => (EventsFile.Header, Events(store, homes, everyHome: group is null)),
        };
        return new ExportResult(file, TableWriter.Write(file, header, rows, cancellation));
    }

    public static void RefuseStore(string file)
    {
        if (File.Exists(file) && Store.IsDatabase(file))
        {
            throw new InputException($"'{file}' is a database, which the export would destroy. Give {Input.Out} another name.");
        }
    }

    private static (string[], IEnumerable<object?[]>) Meter(Store store, IReadOnlyList<Home> homes, Action<double>? progress) => (
        MeterWriter.Header(
            withFlags: homes.Any(home => Array.Exists(store.Readings.Recorded(home.Id), reading => reading.Estimated))),
        homes.SelectMany((home, i) =>
        {
            progress?.Invoke((double)i / homes.Count);
            return MeterWriter.Rows(home.Id, store.Readings.Recorded(home.Id));
        }));

    private static IEnumerable<object?[]> Weather(Store store, IReadOnlyList<Home>? homes)
    {
        var stations = store.Weather.Stations();
        return (homes?.Select(home => Stations.Of(home, stations)).Distinct() ?? stations).Order(StringComparer.Ordinal)
            .SelectMany(station => store.Weather.Read(station).Samples.Select(sample => WeatherFile.Row(station, sample)));
    }

    private static IEnumerable<object?[]> Events(Store store, IReadOnlyList<Home> homes, bool everyHome)
    {
        var ids = homes.Select(home => home.Id).ToHashSet();
        return store.Events.InEffect()
            .SelectMany(flexEvent =>
                EventsFile.Rows(flexEvent, homes.Select(home => home.Id), home => everyHome || ids.Contains(home)));
    }
}
