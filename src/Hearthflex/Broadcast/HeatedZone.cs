using Hearthflex.Thermal;

namespace Hearthflex.Broadcast;

/// <summary>A building as two temperatures: its rooms, and a heater that warms them with a lag. Rates are per second.</summary>
/// <param name="LossRate">How fast the rooms follow the outdoor air.</param>
/// <param name="FullRiseK">How far above the outdoor air the heater could hold them.</param>
/// <param name="HeaterRate">How fast the heater's output follows its power.</param>
/// <param name="SunK">The rise that a kW/m² of sun would hold.</param>
internal readonly record struct HeatedZone(double LossRate, double FullRiseK, double HeaterRate, double SunK)
{
    /// <summary>
    /// The continuous network of air and heater output. Its power, like that output, is a share of the full one.
    /// </summary>
    public ThermalNetwork Network()
    {
        var loss = 3600 * LossRate;
        var heater = 3600 * HeaterRate;
        double[,] a = { { -loss, loss * FullRiseK }, { 0, -heater } };
        double[,] e = { { loss, loss * SunK, 0, 0 }, { 0, 0, 0, 0 } };
        return new ThermalNetwork(a, [0, heater], e);
    }
}
