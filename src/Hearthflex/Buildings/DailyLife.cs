namespace Hearthflex.Buildings;

/// <summary>
/// A day by the local clock. Each list divides it evenly: 1 value for all day, 24 for hours, 96 for quarter-hours.
/// </summary>
/// <param name="SetpointC">Where it is above the day's lowest, somebody is at home and awake.</param>
/// <param name="OtherKw">Appliances and lights, whose heat warms the rooms.</param>
/// <param name="HotWaterLitresPerHour">Drawn at 45 °C.</param>
internal sealed record DailyLife(
    IReadOnlyList<double> SetpointC, IReadOnlyList<double> OtherKw, IReadOnlyList<double> HotWaterLitresPerHour)
{
    /// <summary>How far a schedule may take the rooms from their setpoint (Georges et al. (2017), section 5).</summary>
    public const double BandK = 1;

    public static double At(IReadOnlyList<double> values, LocalTime time) =>
        values[(int)(time.TickOfDay * values.Count / NodaConstants.TicksPerDay)];

    /// <summary>Within the band around the setpoint while occupied, and otherwise around the day's extremes.</summary>
    public (double MinC, double MaxC) Comfort(LocalTime time, double bandK = BandK)
    {
        double setpointC = At(SetpointC, time), lowestC = SetpointC.Min();
        return (setpointC - bandK, (setpointC > lowestC ? setpointC : SetpointC.Max()) + bandK);
    }
}
