using Hearthflex.Identification;
using Hearthflex.Numerics;

namespace Hearthflex.Thermal;

internal enum ThermalStatus
{
    Fitted,
    InsufficientData,
    Implausible,
}

/// <param name="Reason">Why there is no model, or why one season of it is missing.</param>
internal sealed record ThermalFit(string Home, ThermalStatus Status, string? Reason, ThermalModel? Model);

/// <summary>A home learnt from its thermostat: a model for each season that its log supports.</summary>
/// <param name="LastMode">Whether the log last showed heating or cooling.</param>
internal sealed record ThermalModel(IdentificationMethod Method, Season LastMode, ThermalSeason? Heating, ThermalSeason? Cooling)
{
    public ThermalSeason? For(Season season) => season == Season.Heating ? Heating : Cooling;
}

/// <summary>The room, appliance and thermostat of a home while it heats or while it cools.</summary>
/// <param name="DeadBandK">The whole width: the appliance switches half of it either side of the setpoint.</param>
/// <param name="WeekdaySetpointC">By local hour. The mean indoor temperature stands in where the log has no setpoints.</param>
/// <param name="Days">How much data the fit had.</param>
internal sealed record ThermalSeason(
    Season Season,
    Room Room,
    RatedPower Rated,
    double DeadBandK,
    double[] WeekdaySetpointC,
    double[] WeekendSetpointC,
    bool HasSetpoints,
    ThermalParameters Parameters,
    double Days)
{
    public double SetpointC(LocalDateTime time) => SetpointC(time.Hour, time.DayOfWeek >= IsoDayOfWeek.Saturday);

    public double SetpointC(int hour, bool isWeekend) => (isWeekend ? WeekendSetpointC : WeekdaySetpointC)[hour];
}

/// <summary>The power of the running appliance: a line in outdoor temperature, level beyond the range that was seen.</summary>
/// <param name="Kw">At <paramref name="AtOutdoorC"/>, the mean outdoor temperature while it ran.</param>
/// <param name="Modulates">It runs at any power up to <paramref name="Kw"/>.</param>
internal sealed record RatedPower(double Kw, double AtOutdoorC, double KwPerK, double FromC, double UntilC, bool Modulates = false)
{
    public double At(double outdoorC) => Kw + KwPerK * (Math.Clamp(outdoorC, FromC, UntilC) - AtOutdoorC);
}

/// <summary>
/// Equations 7 to 9 of Kara et al. (2014) and the effective capacity, in the appliance's electric kW at its usual efficiency.
/// The paper's method has no intervals: both ends are the mean.
/// </summary>
/// <param name="SolarGainKw">At 1,000 W/m².</param>
internal sealed record ThermalParameters(
    Estimate HeatTransferKwPerK, Estimate OccupantGainKw, Estimate SolarGainKw, Estimate CapacityKwhPerK);
