namespace Hearthflex.Buildings;

/// <summary>A house whose heat pump's power can be set, with the people who live in it.</summary>
internal sealed record Building
{
    public required string Id { get; init; }

    /// <summary>A label by which results are grouped, such as "terraced".</summary>
    public string Type { get; init; } = "house";

    public required ZoneParameters Envelope { get; init; }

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

    /// <summary>How far schedules and offers may take the rooms from their setpoint; null for no limit but their own.</summary>
    public double? MaxDriftK { get; init; }
}
