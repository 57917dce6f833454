namespace Hearthflex.Series;

/// <summary>
/// What a building feels at one instant. Its mass remembers the weather, so beside the present values
/// there are exponential means over the last hours and the last day.
/// </summary>
/// <param name="Hour">Local hour of day, 0 to 23.</param>
/// <param name="LeadHours">How far ahead this weather was forecast; 0 if observed or assumed.</param>
internal readonly record struct Conditions(
    float TemperatureC,
    float LastHoursC,
    float LastDayC,
    float SunKwM2,
    float LastHoursSunKwM2,
    float LastDaySunKwM2,
    int Hour,
    float LeadHours = 0,
    bool IsWeekend = false)
{
    public bool IsKnown => !float.IsNaN(TemperatureC);

    public Conditions Warmer(float kelvin) =>
        this with { TemperatureC = TemperatureC + kelvin, LastHoursC = LastHoursC + kelvin, LastDayC = LastDayC + kelvin };
}
