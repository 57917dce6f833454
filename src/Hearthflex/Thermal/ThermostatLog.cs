using Hearthflex.Series;

namespace Hearthflex.Thermal;

/// <summary>What a thermostat is set to do.</summary>
public enum ThermostatMode : byte
{
    // The values are stored: add, never renumber.

    /// <summary>Not given, or idle in a log that names only what is running.</summary>
    Unknown,

    /// <summary>Switched off.</summary>
    Off,

    /// <summary>Heating.</summary>
    Heat,

    /// <summary>Cooling.</summary>
    Cool,
}

/// <summary>One home's thermostat log. Every series, and the modes, are on the grid of the indoor temperature.</summary>
public sealed record ThermostatLog
{
    /// <summary>
    /// A log of temperatures and modes. To be fitted it also needs <see cref="HvacKw"/> or <see cref="RunShare"/>.
    /// </summary>
    /// <param name="home">The home's id.</param>
    /// <param name="indoorC">The reading at the start of each interval, in °C.</param>
    /// <param name="modes">The mode of each interval. It is not copied, so leave it unchanged.</param>
    public ThermostatLog(string home, TimeSeries indoorC, ReadOnlyMemory<ThermostatMode> modes)
    {
        Home = home;
        IndoorC = indoorC;
        Modes = modes;
    }

    /// <summary>The home's id.</summary>
    public string Home { get; internal init; }

    /// <summary>The reading at the start of each interval, in °C.</summary>
    public TimeSeries IndoorC { get; internal init; }

    /// <summary>The mode of each interval.</summary>
    public ReadOnlyMemory<ThermostatMode> Modes { get; internal init; }

    /// <summary>The setpoint of the mode in force, in °C.</summary>
    public TimeSeries? SetpointC { get; init; }

    /// <summary>The appliance's mean electric power, in kW.</summary>
    public TimeSeries? HvacKw { get; init; }

    /// <summary>
    /// The share of each interval, 0 to 1, for which the appliance ran. Without power it needs the home's rated power.
    /// </summary>
    public TimeSeries? RunShare { get; init; }

    /// <summary>The outdoor temperature in °C, which fills gaps in the station's.</summary>
    public TimeSeries? OutdoorC { get; init; }

    internal ThermostatLog Slice(Interval window)
    {
        var indoor = IndoorC.Slice(window);
        return new ThermostatLog(Home, indoor, Modes.Slice(IndoorC.IndexOf(indoor.Start), indoor.Count))
        {
            SetpointC = SetpointC?.Slice(window),
            HvacKw = HvacKw?.Slice(window),
            RunShare = RunShare?.Slice(window),
            OutdoorC = OutdoorC?.Slice(window),
        };
    }

    /// <summary>A copy that fitting ignores during <paramref name="windows"/>, such as events.</summary>
    public ThermostatLog Without(IReadOnlyList<Interval> windows) =>
        this with { IndoorC = IndoorC.Without(windows), SetpointC = SetpointC?.Without(windows) };
}
