namespace Hearthflex.Broadcast;

/// <summary>A building as two temperatures: its rooms, and a heater that warms them with a lag. Rates are per second.</summary>
/// <param name="LossRate">How fast the rooms follow the outdoor air.</param>
/// <param name="FullRiseK">How far above the outdoor air the heater could hold them.</param>
/// <param name="HeaterRate">How fast the heater's output follows its power.</param>
/// <param name="SunK">The rise that a kW/m² of sun would hold.</param>
internal readonly record struct HeatedRoom(double LossRate, double FullRiseK, double HeaterRate, double SunK)
{
    /// <summary>The share of the time that the heater runs to hold a temperature.</summary>
    public double Duty(double indoorC, double outdoorC, double sunKwM2) =>
        Math.Clamp((indoorC - outdoorC - SunK * sunKwM2) / FullRiseK, 0, 1);
}
