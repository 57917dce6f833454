using Hearthflex.Series;

namespace Hearthflex.Formats.Thermostats;

internal static class ThermostatWriter
{
    /// <summary>After the home and the time, in the order of <see cref="ThermostatChannel"/>.</summary>
    public static string[] Header => ["home", "time", "indoor_c", "setpoint_c", "mode", "hvac_kw", "runtime_s", "outdoor_c"];

    /// <param name="channels">The home's readings, by channel.</param>
    public static IEnumerable<object?[]> Rows(string home, Reading[][] channels)
    {
        var next = new int[channels.Length];
        foreach (var start in channels.SelectMany(readings => readings.Select(reading => reading.Start)).Distinct().Order())
        {
            var row = new object?[2 + channels.Length];
            row[0] = home;
            row[1] = Instant.FromUnixTimeSeconds(start);
            for (var i = 0; i < channels.Length; i++)
            {
                if (next[i] < channels[i].Length && channels[i][next[i]].Start == start)
                {
                    row[2 + i] = Cell((ThermostatChannel)i, channels[i][next[i]++]);
                }
            }

            yield return row;
        }
    }

    private static object Cell(ThermostatChannel channel, Reading reading) => channel switch
    {
        ThermostatChannel.Mode => (LoggedMode)reading.Kw,
        ThermostatChannel.Running => Math.Round((double)reading.Kw * reading.Seconds, 2),
        _ => reading.Kw,
    };
}
