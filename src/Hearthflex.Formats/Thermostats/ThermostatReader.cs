using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats.Thermostats;

/// <summary>Passes a thermostat table to a spool, which gets one track for each home and channel.</summary>
internal sealed class ThermostatReader(RowSpool spool, ImportOptions options)
{
    private static readonly ThermostatChannel[] Channels = Enum.GetValues<ThermostatChannel>();

    private readonly Dictionary<string, Thermostat> _homes = new(StringComparer.Ordinal);

    public IEnumerable<Thermostat> Homes => _homes.Values;

    /// <returns>Whether the file had any room temperature.</returns>
    public bool Read(string path, int file, Action<double> progress)
    {
        using var table = new Table(path, options);
        var time = TimeColumns.OfStarts(table);
        var home = table.Find("home", "home_id");
        var columns = new ThermostatColumns(table);
        var only = home >= 0 ? null : Of(options.Home ?? IdentifierIn(table) ?? throw table.Error(
            $"there is no column 'home'. Add one, or name the home with {Input.HomeId}."));
        var current = only;
        var any = false;
        Span<double> values = stackalloc double[Channels.Length];
        while (table.Next())
        {
            if (table.Line % 50_000 == 0)
            {
                progress(table.ShareRead);
            }

            if (only is null && (current is null || !table[home].SequenceEqual(current.Home)))
            {
                current = options.Home is null || table.Id(home) == options.Home ? Of(table.Id(home)) : throw table.Error(
                    home, $"contradicts {Input.Home} {options.Home}, which is for files that name no home. Leave it out.");
            }

            columns.Read(values, ref current!.LastActive);
            var hasRoom = !double.IsNaN(values[(int)ThermostatChannel.IndoorC]);
            if (ReadTime(table, time, hasRoom) is var (seconds, repeated))
            {
                any |= hasRoom;
                foreach (var channel in columns.Channels)
                {
                    spool.Add(current.Tracks[(int)channel],
                        new MeterRow(seconds, values[(int)channel], file, table.Line, false, repeated));
                }
            }
        }

        return any;
    }

    /// <summary>Ecobee's first line is "#,Thermostat,identifier,311012345678".</summary>
    private static string? IdentifierIn(Table table) => table.Notes
        .Select(cells => cells is [var line] ? line.Split(',', StringSplitOptions.TrimEntries) : cells)
        .Select(cells => cells is [_, "Thermostat", "identifier", { Length: > 0 } id, ..] ? table.CheckId(id) : null)
        .FirstOrDefault(id => id is not null);

    private Thermostat Of(string home) => _homes.TryGetValue(home, out var known) ? known
        : _homes[home] = new Thermostat(home, Array.ConvertAll(Channels, channel => spool.TrackOf($"{home}\n{channel}")));

    /// <summary>Null for a row that only fills the hour which the clocks skip.</summary>
    private (long Seconds, bool Repeated)? ReadTime(Table table, TimeColumns time, bool hasRoom)
    {
        var stamp = time.Start();
        if (stamp.Offset is { } offset)
        {
            return (stamp.ClockSeconds - offset.Seconds, false);
        }

        var mapping = (options.Zone ?? throw table.Error(time.Column, Cells.NeedsZone)).MapLocal(stamp.Local);
        return mapping.Count > 0 ? (stamp.ClockSeconds - mapping.EarlyInterval.WallOffset.Seconds, mapping.Count == 2)
            : !hasRoom ? null
            : throw table.Error(
                time.Column,
                $"is a time that the clocks of {mapping.Zone.Id} skip. Check {Input.Zone}, or remove that hour's rows.");
    }

    /// <param name="tracks">By channel.</param>
    internal sealed class Thermostat(string home, RowSpool.Telemetry[] tracks)
    {
        public readonly string Home = home;
        public readonly RowSpool.Telemetry[] Tracks = tracks;
        public LoggedMode LastActive = LoggedMode.Idle;
    }
}
