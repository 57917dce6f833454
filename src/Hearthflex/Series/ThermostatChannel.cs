namespace Hearthflex.Series;

/// <summary>
/// What a thermostat records. Each is kept as a list of <see cref="Reading"/>; the store depends on the numbers.
/// </summary>
internal enum ThermostatChannel
{
    IndoorC = 0,
    SetpointC = 1,

    /// <summary>A <see cref="LoggedMode"/>.</summary>
    Mode = 2,
    HvacKw = 3,

    /// <summary>The share of the interval for which the appliance ran.</summary>
    Running = 4,
    OutdoorC = 5,
}

/// <summary>The mode as a log states it; the store depends on the numbers.</summary>
internal enum LoggedMode
{
    Off = 0,
    Heat = 1,
    Cool = 2,

    /// <summary>Switched on but not running, with no word of whether it would heat or cool.</summary>
    Idle = 3,

    /// <summary>Heating with the auxiliary heater.</summary>
    Backup = 4,
}
