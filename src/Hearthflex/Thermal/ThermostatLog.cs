using Hearthflex.Series;

namespace Hearthflex.Thermal;

/// <summary>The values are stored: add, never renumber.</summary>
internal enum ThermostatMode : byte
{
    /// <summary>Not given, or idle in a log that names only what is running.</summary>
    Unknown,
    Off,
    Heat,
    Cool,
}

/// <summary>
/// One home's thermostat log. Every series, and <paramref name="Modes"/>, is on the grid of <paramref name="IndoorC"/>.
/// </summary>
/// <param name="IndoorC">The reading at the start of each interval.</param>
internal sealed record ThermostatLog(string Home, TimeSeries IndoorC, ReadOnlyMemory<ThermostatMode> Modes)
{
    /// <summary>The setpoint of the mode in force.</summary>
    public TimeSeries? SetpointC { get; init; }

    public TimeSeries? HvacKw { get; init; }

    /// <summary>
    /// The share of each interval, 0 to 1, for which the appliance ran. Without power it needs the home's rated power.
    /// </summary>
    public TimeSeries? RunShare { get; init; }

    public TimeSeries? OutdoorC { get; init; }

    public ThermostatLog Slice(Interval window)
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
