using Hearthflex.Series;
using Hearthflex.Storage.Engines;
using Hearthflex.Thermal;

namespace Hearthflex.Storage;

/// <summary>Thermostat logs, each channel in blocks as a meter's readings are.</summary>
internal sealed class ThermostatStore(Database database)
{
    private static readonly ThermostatChannel[] Channels = Enum.GetValues<ThermostatChannel>();

    /// <summary>By home that has a log, from its first room temperature to the end of its last.</summary>
    public Dictionary<string, Interval> Spans() => database.Query(
        "SELECT home, MIN(first_start), MAX(last_end) FROM thermostat_blocks WHERE channel = @0 GROUP BY home ORDER BY home",
        row => KeyValuePair.Create(row.GetString(0), new Interval(row.GetInstant(1), row.GetInstant(2))),
        (int)ThermostatChannel.IndoorC).ToDictionary();

    /// <summary>As <see cref="Spans"/>, for one home.</summary>
    public Interval? Span(string home) => database.Query<Interval?>(
        "SELECT MIN(first_start), MAX(last_end) FROM thermostat_blocks WHERE home = @0 AND channel = @1 GROUP BY home",
        row => new Interval(row.GetInstant(0), row.GetInstant(1)), home, (int)ThermostatChannel.IndoorC).FirstOrDefault();

    /// <summary>The part of the home's log that lies wholly in the window; null if it has no room temperature there.</summary>
    public ThermostatLog? Read(string home, Interval? window = null)
    {
        if (Of(ThermostatChannel.IndoorC).Read(home, window)?.Kw is not { } indoor)
        {
            return null;
        }

        TimeSeries? Series(ThermostatChannel channel) =>
            Of(channel).Read(home, window)?.Kw.Resample(indoor.Start, indoor.Step, indoor.Count);
        return new ThermostatLog(home, indoor, Modes(Of(ThermostatChannel.Mode).Recorded(home, indoor.Span), indoor))
        {
            SetpointC = Series(ThermostatChannel.SetpointC),
            HvacKw = Series(ThermostatChannel.HvacKw),
            RunShare = Series(ThermostatChannel.Running),
            OutdoorC = Series(ThermostatChannel.OutdoorC),
        };
    }

    public Reading[] Recorded(string home, ThermostatChannel channel) => Of(channel).Recorded(home);

    /// <summary>The home's readings as they were recorded, by channel.</summary>
    public Reading[][] Recorded(string home) => Array.ConvertAll(Channels, channel => Recorded(home, channel));

    /// <summary>Adds readings, by channel, in place of those they overlap. A new home is added with defaults.</summary>
    public void Save(string home, Reading[][] channels) =>
        database.Transaction(() => Array.ForEach(Channels, channel => Of(channel).Save(home, channels[(int)channel])));

    // Modes cannot be averaged, so a step takes the last one that it touches.
    private static ThermostatMode[] Modes(Reading[] readings, TimeSeries grid)
    {
        var modes = new ThermostatMode[grid.Count];
        var start = grid.Start.ToUnixTimeSeconds();
        var step = (long)grid.Step.TotalSeconds;
        foreach (var reading in readings)
        {
            for (var i = Math.Max(0, (reading.Start - start) / step); i < modes.Length && start + i * step < reading.End; i++)
            {
                modes[i] = (LoggedMode)reading.Kw switch
                {
                    LoggedMode.Off => ThermostatMode.Off,
                    LoggedMode.Heat or LoggedMode.Backup => ThermostatMode.Heat,
                    LoggedMode.Cool => ThermostatMode.Cool,
                    _ => modes[i],
                };
            }
        }

        return modes;
    }

    private ReadingStore Of(ThermostatChannel channel) => new(database, channel);
}
