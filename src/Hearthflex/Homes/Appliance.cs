namespace Hearthflex.Homes;

internal enum Appliance
{
    /// <summary>The home has no electric heating or cooling.</summary>
    None,
    HeatPump,
    Resistive,
    AirConditioner,
}
