using System.Text.Json.Serialization;
using Hearthflex.Identification;
using Hearthflex.Numerics;

namespace Hearthflex.Thermal;

/// <summary>Whether a thermostat log gave a model.</summary>
public enum ThermalStatus
{
    /// <summary>It did, for one season or both.</summary>
    Fitted,

    /// <summary>The log is too short, or lacks something that the fit needs.</summary>
    InsufficientData,

    /// <summary>The fitted room makes no physical sense.</summary>
    Implausible,
}

/// <summary>What a home's thermostat log gave: a thermal model, or the reason for none.</summary>
public sealed record ThermalFit
{
    [JsonConstructor]
    internal ThermalFit(string home, ThermalStatus status, string? reason, ThermalModel? model)
    {
        Home = home;
        Status = status;
        Reason = reason;
        Model = model;
    }

    /// <summary>The home's id.</summary>
    public string Home { get; internal init; }

    /// <summary>Whether there is a model.</summary>
    public ThermalStatus Status { get; }

    /// <summary>Why there is no model, or why a season is missing or not used for comfort: in words that may change.</summary>
    public string? Reason { get; }

    [JsonInclude]
    internal ThermalModel? Model { get; }

    /// <summary>The physical quantities of one season; null if it has no model.</summary>
    public ThermalParameters? ParametersOf(Season season) => Model?.For(season)?.Parameters;
}

/// <summary>A home learnt from its thermostat: a model for each season that its log supports.</summary>
/// <param name="LastMode">Whether the log last showed heating or cooling.</param>
internal sealed record ThermalModel(IdentificationMethod Method, Season LastMode, ThermalSeason? Heating, ThermalSeason? Cooling)
{
    public ThermalSeason? For(Season season) => season == Season.Heating ? Heating : Cooling;

    public IEnumerable<ThermalSeason> Seasons() => new[] { Heating, Cooling }.OfType<ThermalSeason>();
}

/// <summary>The room, appliance and thermostat of a home while it heats or while it cools.</summary>
/// <param name="DeadBandK">The whole width: the appliance switches half of it either side of the setpoint.</param>
/// <param name="WeekdaySetpointC">By local hour. The mean indoor temperature stands in where the log has no setpoints.</param>
/// <param name="Days">How much data the fit had.</param>
internal sealed record ThermalSeason(
    Season Season,
    [property: JsonPropertyName("Room")] ZoneCoefficients Coefficients,
    RatedPower Rated,
    double DeadBandK,
    double[] WeekdaySetpointC,
    double[] WeekendSetpointC,
    bool HasSetpoints,
    ThermalParameters Parameters,
    double Days)
{
    /// <summary>Null for the paper's method, and for models stored by a release that made no check.</summary>
    public ThermalCheck? Check { get; init; }

    /// <summary>How many times faster than fitted the room may drift, since a thermostat hides some of its response.</summary>
    public double DriftMargin { get; init; } = 1;

    /// <summary>Whether it may say how long the home stays comfortable.</summary>
    [JsonIgnore]
    public bool IsTrusted => Check?.Doubt is null;

    public double SetpointC(int hour, bool isWeekend) => (isWeekend ? WeekendSetpointC : WeekdaySetpointC)[hour];
}

/// <summary>
/// Kara et al. (2014), eq. 7–9, and the effective capacity, in the appliance's electric kW at its usual efficiency. The
/// paper's method has no intervals: both ends are the mean.
/// </summary>
public sealed record ThermalParameters
{
    [JsonConstructor]
    internal ThermalParameters(
        Estimate heatTransferKwPerK, Estimate occupantGainKw, Estimate solarGainKw, Estimate capacityKwhPerK)
    {
        HeatTransferKwPerK = heatTransferKwPerK;
        OccupantGainKw = occupantGainKw;
        SolarGainKw = solarGainKw;
        CapacityKwhPerK = capacityKwhPerK;
    }

    /// <summary>The power for each kelvin between indoors and outdoors, in kW/K.</summary>
    public Estimate HeatTransferKwPerK { get; }

    /// <summary>The heat from people and their appliances, in kW.</summary>
    public Estimate OccupantGainKw { get; }

    /// <summary>The heat from the sun at 1,000 W/m², in kW.</summary>
    public Estimate SolarGainKw { get; }

    /// <summary>The energy that moves the home by a kelvin, in kWh/K.</summary>
    public Estimate CapacityKwhPerK { get; }
}
