using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;
using Hearthflex.Formats.Thermostats;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

/// <summary>Sorts the rows of all files by home, then builds and saves one home's log after another.</summary>
internal static class ThermostatImport
{
    /// <summary>The part of the progress bar for reading the files. Storing has the rest.</summary>
    private const double ReadingShare = 0.7;

    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options, Action<double> progress)
    {
        using var spool = new RowSpool();
        var reader = new ThermostatReader(spool, options);
        for (var i = 0; i < files.Count; i++)
        {
            if (!reader.Read(files[i], i, share => progress(ReadingShare * (i + share) / files.Count)))
            {
                throw Import.NoRows(files[i]);
            }
        }

        var members = options.Group is null ? null : store.Homes.All(options.Group).Select(home => home.Id).ToHashSet();
        var erased = store.Erased.Among(reader.Homes.Select(one => one.Home));
        var homes = reader.Homes.Where(one => !erased.Contains(one.Home) && (members?.Contains(one.Home) ?? true))
            .OrderBy(one => one.Home, StringComparer.Ordinal).ToList();
        var logs = new List<(int Count, long From, long Until)>();
        var conflicting = new List<string>();
        var gappy = new List<string>();
        foreach (var thermostat in homes)
        {
            var home = thermostat.Home;
            var builder = new ChannelBuilder(files, options.Zone, () =>
                store.Thermostats.Recorded(home, ThermostatChannel.IndoorC) is [.., var last] ? last.Seconds : null);
            var channels =
                thermostat.Tracks.Select((track, channel) => builder.Build((ThermostatChannel)channel, spool.Read(track)))
                    .ToArray();
            store.Thermostats.Save(home, channels);
            var room = channels[(int)ThermostatChannel.IndoorC];
            if (room.Length > 0)
            {
                logs.Add((room.Length, room[0].Start, room[^1].End));
            }

            if (builder.HasConflicts)
            {
                conflicting.Add(home);
            }

            if (room.Length == 0 || room.Sum(one => (long)one.Seconds) < 0.9 * (room[^1].End - room[0].Start))
            {
                gappy.Add(home);
            }

            progress(ReadingShare + (1 - ReadingShare) * logs.Count / homes.Count);
        }

        string[] Warning(List<string> some, string text) => some.Count == 0 ? [] : [$"{text}: {Import.Some(some)}."];
        return new ImportResult(logs.Count, logs.Sum(log => (long)log.Count),
        [
            .. Warning(conflicting, "Logs give two values for one time, of which the last was kept"),
            .. Warning(gappy, "Logs lack the room's temperature for over a tenth of their time"),
            .. ErasedHomes.Warning(erased),
        ])
        {
            From = logs.Min(log => (Instant?)Instant.FromUnixTimeSeconds(log.From)),
            Until = logs.Max(log => (Instant?)Instant.FromUnixTimeSeconds(log.Until)),
        };
    }
}
