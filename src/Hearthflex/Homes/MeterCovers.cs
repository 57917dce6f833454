namespace Hearthflex.Homes;

/// <summary>What a home's readings measure.</summary>
internal enum MeterCovers
{
    /// <summary>The appliance and the household together.</summary>
    Home,

    /// <summary>The appliance alone, as a heat-pump tariff's meter, a maker's telemetry or a relay's own meter does.</summary>
    Appliance,
}
