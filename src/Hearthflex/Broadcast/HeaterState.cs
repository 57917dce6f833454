namespace Hearthflex.Broadcast;

/// <summary>
/// Where each of some thermostats stands: its room's temperature, its heater's output from 0 to 1, and whether it is on.
/// </summary>
internal sealed record HeaterState(float[] IndoorC, float[] Output, float[] On)
{
    public HeaterState Copy() => new([.. IndoorC], [.. Output], [.. On]);
}
