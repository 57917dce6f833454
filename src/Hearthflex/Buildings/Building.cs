namespace Hearthflex.Buildings;

/// <summary>A house whose heat pump's power can be set, with the people who live in it.</summary>
internal sealed record Building
{
    public required string Id { get; init; }

    /// <summary>A label by which results are grouped, such as "terraced".</summary>
    public string Type { get; init; } = "house";

    public required Envelope Envelope { get; init; }

    public required HeatPump HeatPump { get; init; }

    /// <summary>Null where the heat pump makes no hot water.</summary>
    public Tank? Tank { get; init; }

    public required DailyLife Weekday { get; init; }

    /// <summary>Null for the same as on weekdays.</summary>
    public DailyLife? Weekend { get; init; }

    /// <summary>Steady heat that is not on the electricity bill, beyond that of the people.</summary>
    public double? ExtraGainsKw { get; init; }

    /// <summary>The roof's output under 1 kW/m² of horizontal sun.</summary>
    public double SolarRoofKw { get; init; }
}

/// <summary>A fully mixed hot-water tank, kept between the hygienic and the heat pump's limit.</summary>
internal sealed record Tank(double Litres, double LossWPerK = 1.8, double MinC = 50, double MaxC = 65)
{
    public const double WaterKwhPerLitreK = 4.186 / 3600, MainsC = 10, DrawnC = 45, AmbientC = 18;
}

/// <summary>A day by the local clock. Each list divides it evenly: 1 value for all day, 24 for hours, 96 for quarter-hours.</summary>
/// <param name="SetpointC">Where it is above the day's lowest, somebody is at home and awake.</param>
/// <param name="OtherKw">Appliances and lights, whose heat warms the rooms.</param>
/// <param name="HotWaterLitresPerHour">Drawn at 45 °C.</param>
internal sealed record DailyLife(
    IReadOnlyList<double> SetpointC, IReadOnlyList<double> OtherKw, IReadOnlyList<double> HotWaterLitresPerHour)
{
    private const double BandK = 1;

    public static double At(IReadOnlyList<double> values, LocalTime time) =>
        values[(int)(time.TickOfDay * values.Count / NodaConstants.TicksPerDay)];

    /// <summary>
    /// Within a kelvin of the setpoint while occupied, and otherwise of the day's extremes (Georges et al., section 5).
    /// </summary>
    public (double MinC, double MaxC) Comfort(LocalTime time)
    {
        double setpointC = At(SetpointC, time), lowestC = SetpointC.Min();
        return (setpointC - BandK, (setpointC > lowestC ? setpointC : SetpointC.Max()) + BandK);
    }
}
