namespace Hearthflex.Series;

/// <summary>One station's weather, as samples to interpolate between.</summary>
/// <param name="TemperatureC">The outdoor temperature in °C.</param>
/// <param name="SolarWM2">Global horizontal irradiance in W/m², where the station gives it.</param>
/// <param name="LeadHours">How many hours ahead each value was forecast, 0 where observed; null if all were observed.</param>
public sealed record Weather(TimeSeries TemperatureC, TimeSeries? SolarWM2 = null, TimeSeries? LeadHours = null);
