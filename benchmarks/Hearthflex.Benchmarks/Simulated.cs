using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Benchmarks;

/// <summary>Puts what the simulator gives into the store's terms.</summary>
internal static class Simulated
{
    public static void SaveWeather(Store store, Weather weather) =>
        store.Weather.Save(Enumerable.Range(0, weather.TemperatureC.Count).Select(i =>
            (Stations.Default, new WeatherSample(weather.TemperatureC.TimeAt(i), weather.TemperatureC[i], weather.SolarWM2![i]))));

    public static Reading[] Readings(TimeSeries series) =>
    [
        .. Enumerable.Range(0, series.Count)
            .Where(i => !float.IsNaN(series[i]))
            .Select(i => new Reading(series.TimeAt(i).ToUnixTimeSeconds(), series[i], (ushort)series.Step.TotalSeconds)),
    ];
}
