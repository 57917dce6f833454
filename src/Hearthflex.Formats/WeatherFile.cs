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
        var columns = new WeatherColumns(table);
        var rows = Rows(table, columns, options);
        return columns.SunIsOfStepBefore ? Centred([.. rows]) : rows;
    }

    /// <summary>The sun at a stamp lies between the means of the steps before and after it.</summary>
    private static IEnumerable<(string, WeatherSample)> Centred(List<(string Station, WeatherSample Sample)> rows) => rows
        .GroupBy(row => (row.Station, row.Sample.Issued), row => row.Sample,
            (key, all) => (key.Station, All: all.OrderBy(each => each.Time).ToList()))
        .SelectMany(series => series.All.Select((sample, i) => (series.Station,
            i + 1 < series.All.Count && series.All[i + 1] is { SolarWM2: >= 0 } next
                && next.Time - sample.Time <= Duration.FromHours(1)
                ? sample with { SolarWM2 = (sample.SolarWM2 + next.SolarWM2) / 2 }
                : sample)));

    private static IEnumerable<(string Station, WeatherSample Sample)> Rows(
        Table table, WeatherColumns columns, ImportOptions options)
    {
        var times = new TimeColumns(table);
        var offset = WeatherColumns.StatedOffset(table);
        int station = table.Find("station", "home", "station_id", "location_id"), issued = table.Find("issued");
        var series = new Dictionary<(string, Instant?), LocalTimes>();
        while (table.Next())
        {
            var name = station >= 0 ? table.Id(station) : options.Home ?? Stations.Default;
            if (options.Home is not null && name != options.Home)
            {
                throw table.Error(
                    station, $"contradicts {Input.Home} {options.Home}, which is for files that name no station. Leave it out.");
            }

            var celsius = columns.Celsius();
            var sun = columns.Sun();
            var stamp = times.Start();
            var issuedAt = table.Time(issued, options.Zone);
            if (!series.TryGetValue((name, issuedAt), out var local))
            {
                series[(name, issuedAt)] = local = new LocalTimes(table, times.Column, options.Zone);
            }

            var isEmpty = celsius is null && sun is null;
            if (local.Of(stamp with { Offset = stamp.Offset ?? offset }, isEmpty) is { } at && !isEmpty)
            {
                yield return (name, new WeatherSample(at, (float)(celsius ?? double.NaN), (float)(sun ?? double.NaN), issuedAt));
            }
        }
    }
}
