namespace Hearthflex.Series;

/// <summary>One station's weather, as samples to interpolate between.</summary>
/// <param name="SolarWM2">Global horizontal irradiance, where the station gives it.</param>
/// <param name="LeadHours">How far ahead each value was forecast, 0 where observed; null if all were observed.</param>
internal sealed record Weather(TimeSeries TemperatureC, TimeSeries? SolarWM2 = null, TimeSeries? LeadHours = null);
