using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Simulation;

/// <summary>Makes weather: seasons, a daily cycle, fronts and clouds.</summary>
/// <param name="Seed">The same seed makes the same weather.</param>
public sealed record WeatherMaker(int Seed)
{
    /// <summary>Where the weather is made for.</summary>
    public Site Site { get; init; } = new();

    /// <summary>The mean over the span, in °C; null leaves it to the site and the season.</summary>
    public double? MeanTemperatureC { get; init; }

    /// <summary>The standard deviation of warm and cold spells, in kelvin.</summary>
    public double FrontsK { get; init; } = 3.5;

    /// <summary>Weather every quarter of an hour. Without a given mean, that of an instant does not depend on the span.</summary>
    public Weather Make(Interval span)
    {
        Site.Check();
        Bounds.Within("mean temperature", MeanTemperatureC ?? 0, -50, 50);
        Bounds.Within("spread of fronts", FrontsK, 0, 15);
        var step = Duration.FromMinutes(15);
        var times = Enumerable.Range(0, (int)Math.Ceiling(span.Duration / step)).Select(i => span.Start + step * i).ToArray();
        var temperatures = Array.ConvertAll(times, TemperatureC);
        var shift = times.Length > 0 && MeanTemperatureC is { } mean ? mean - temperatures.Average() : 0;
        return new Weather(
            new TimeSeries(span.Start, step, Array.ConvertAll(temperatures, value => (float)(value + shift))),
            new TimeSeries(span.Start, step, Array.ConvertAll(times, time => (float)SolarWM2(time))));
    }

    /// <summary>Global horizontal irradiance, dimmed by clouds as in Kasten and Czeplak (1980).</summary>
    internal double SolarWM2(Instant time) =>
        SunPosition.ClearSkyWM2(time, Site.Latitude, Site.Longitude) * (1 - 0.75 * Math.Pow(CloudCover(time), 3.4));

    /// <summary>The factor by which wind changes the loss through windows and draughts. No weather file shows it.</summary>
    internal double Draught(Instant time) => Math.Exp(0.07 * Noise(Chance.Wind, time, 30) + 0.04 * Noise(Chance.Wind, time, 5));

    private double TemperatureC(Instant time)
    {
        // A rough fit to lowland Europe and eastern North America: 9.5 ± 9.5 °C at 50°, 20.5 ± 8.5 °C at 30°.
        var latitude = Math.Abs(Site.Latitude);
        var yearMean = Math.Min(27, 37 - 0.55 * latitude);
        var yearSwing = Math.Min(0.28 * latitude, 7 + 0.05 * latitude);
        var fronts = FrontsK
            * (0.75 * Noise(Chance.Fronts, time, 127) + 0.63 * Noise(Chance.Fronts, time, 41)
                + 0.2 * Noise(Chance.Fronts, time, 7));

        // Warmest at 15:00 solar time, and more so in summer and under a clear sky.
        var solarDays = time.ToUnixTimeSeconds() / 86400.0 + Site.Longitude / 360;
        var daySwing = (4.5 + 1.5 * Summer(time)) * (1 - 0.65 * CloudSpell(time));
        return yearMean + yearSwing * Summer(time) + fronts + daySwing * Math.Cos(Math.Tau * (solarDays - 15 / 24.0));
    }

    /// <summary>1 at the height of summer, −1 in deep winter (20 January in the north).</summary>
    private double Summer(Instant time) =>
        (Site.Latitude < 0 ? 1 : -1) * Math.Cos(Math.Tau * (time.ToUnixTimeSeconds() / 86400.0 - 19) / 365.2422);

    private double CloudSpell(Instant time) => Math.Clamp(0.7 - 0.1 * Summer(time) + 0.35 * Noise(Chance.Clouds, time, 29), 0, 1);

    private double CloudCover(Instant time) => Math.Clamp(CloudSpell(time) + 0.12 * Noise(Chance.Clouds, time, 1), 0, 1);

    /// <summary>Smooth noise of unit variance that forgets itself in about <paramref name="hours"/>.</summary>
    private double Noise(Chance purpose, Instant time, int hours)
    {
        var position = time.ToUnixTimeSeconds() / (3600.0 * hours);
        var knot = (long)Math.Floor(position);
        var (next, last) = Math.SinCos(Math.PI / 2 * (position - knot));
        var atLast = new SeededRandom(Seed, purpose, hours, knot).Around(0, 1);
        var atNext = new SeededRandom(Seed, purpose, hours, knot + 1).Around(0, 1);
        return last * atLast + next * atNext;
    }
}
