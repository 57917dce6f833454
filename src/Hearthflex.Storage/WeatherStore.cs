using Hearthflex.Series;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

internal sealed class WeatherStore(Database database)
{
    // Part of the key, so it cannot be null.
    private const long Observed = long.MaxValue;

    public IReadOnlySet<string> Stations() =>
        database.Query("SELECT id FROM stations ORDER BY id", row => row.GetString(0)).ToHashSet();

    public WeatherHistory Read(string station) => new(database.Query(
        "SELECT time, temperature_c, solar_w_m2, issued FROM weather WHERE station = @0 ORDER BY time, issued",
        row => new WeatherSample(
            row.GetInstant(0),
            (float)(row.Number(1) ?? double.NaN),
            (float)(row.Number(2) ?? double.NaN),
            row.GetInt64(3) == Observed ? null : row.GetInstant(3)),
        station));

    /// <summary>Adds or corrects samples. A missing value leaves the stored one as it is.</summary>
    public void Save(IEnumerable<(string Station, WeatherSample Sample)> samples) => database.Transaction(() =>
    {
        var stations = new HashSet<string>();
        database.InsertEach(
            new Insert("weather", 5).OrUpdate(
                "station, time, issued",
                """
                temperature_c = COALESCE(excluded.temperature_c, weather.temperature_c),
                solar_w_m2 = COALESCE(excluded.solar_w_m2, weather.solar_w_m2)
                """),
            samples.Select(row =>
            {
                var (station, (time, temperatureC, solarWM2, issued)) = row;
                stations.Add(station);
                return new object?[] { station, time, issued?.ToUnixTimeSeconds() ?? Observed, temperatureC, solarWM2 };
            }));
        database.InsertEach(new Insert("stations", 1).OrIgnore(), stations.Select(id => new object?[] { id }));
    });
}
