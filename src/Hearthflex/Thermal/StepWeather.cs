namespace Hearthflex.Thermal;

/// <summary>The middle of one step of a <see cref="Room"/>.</summary>
internal readonly record struct StepWeather(double OutdoorC, double SunKwM2, int Hour, bool IsWeekend);
