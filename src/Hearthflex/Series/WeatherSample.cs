namespace Hearthflex.Series;

/// <summary>An observation, or a forecast if <paramref name="Issued"/> is given. NaN is a missing value.</summary>
internal readonly record struct WeatherSample(
    Instant Time, float TemperatureC, float SolarWM2 = float.NaN, Instant? Issued = null);
