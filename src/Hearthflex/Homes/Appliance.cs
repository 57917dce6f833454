namespace Hearthflex.Homes;

/// <summary>What heats or cools a home with electricity.</summary>
public enum Appliance
{
    /// <summary>The home has no electric heating or cooling.</summary>
    None,

    /// <summary>A heat pump, which may also cool.</summary>
    HeatPump,

    /// <summary>Electric heaters.</summary>
    Resistive,

    /// <summary>Cooling alone.</summary>
    AirConditioner,
}
