namespace Hearthflex.Thermal;

/// <summary>The middle of one step of <see cref="Telemetry"/>.</summary>
internal readonly record struct StepWeather(double OutdoorC, double SunKwM2, int Hour, bool IsWeekend);
