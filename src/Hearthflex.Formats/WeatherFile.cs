using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Formats;

internal static class WeatherFile
{
    public static string[] Header => ["station", "time", "temperature_c", "solar_w_m2", "issued"];

    public static object?[] Row(string station, WeatherSample sample) =>
        [station, sample.Time, sample.TemperatureC, sample.SolarWM2, sample.Issued];

    public static IEnumerable<(string Station, WeatherSample Sample)> Read(Table table, ImportOptions options)
    {
        int time = table.Require("time", "timestamp", "datetime"), temperature = table.Require("temperature_c", "temperature_f");
        int solar = table.Find("solar_w_m2"), station = table.Find("station", "home"), issued = table.Find("issued");
        var fahrenheit = temperature == table.Find("temperature_f");
        var previous = new Dictionary<(string, Instant?), (Instant Time, bool Falling)>();
        while (table.Next())
        {
            var name = station >= 0 ? table.Id(station) : options.Home ?? Stations.Default;
            if (options.Home is not null && name != options.Home)
            {
                throw table.Error(station, $"contradicts --home {options.Home}, which is for files that name no station. Leave it out.");
            }

            var celsius = fahrenheit
                ? (table.Number(temperature, -100, 135) - 32) / 1.8
                : table.Number(temperature, -70, 57, "If it is in °F, name the column temperature_f. Leave a missing value empty.");

            // Sensors read a little below zero at night.
            var sun = table.Number(solar, -50, 1600, "Give W/m², and leave a missing value empty.");
            if (celsius is null && sun is null)
            {
                table.ReadStamp(time);
                continue;
            }

            var issuedAt = table.Time(issued, options.Zone);
            var at = TimeOf((name, issuedAt));
            yield return (name, new WeatherSample(at, (float)(celsius ?? double.NaN), (float)Math.Max(0, sun ?? double.NaN), issuedAt));
        }

        // A stamp in the repeated hour is the instant that continues its series.
        Instant TimeOf((string, Instant?) series)
        {
            var stamp = table.ReadStamp(time);
            if (stamp.Offset is not null || options.Zone?.MapLocal(stamp.Local) is not { Count: > 0 } mapping)
            {
                return table.Time(time, options.Zone)!.Value;
            }

            var (first, last) = (mapping.First().ToInstant(), mapping.Last().ToInstant());
            var known = previous.TryGetValue(series, out var before);
            var at = !known ? first
                : before.Falling ? (last < before.Time ? last : first)
                : first > before.Time ? first : last;
            previous[series] = (at, known && at < before.Time && (before.Falling || first == last || last < before.Time));
            return at;
        }
    }
}
