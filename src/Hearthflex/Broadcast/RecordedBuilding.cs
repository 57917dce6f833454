using Hearthflex.Thermal;

namespace Hearthflex.Broadcast;

/// <summary>Replays a thermostat log, which cannot answer the signal.</summary>
internal sealed class RecordedBuilding(ThermostatLog log, Instant from) : IRealBuilding
{
    private Instant _time = from;

    public BuildingMeasurement? Measure(double offsetK)
    {
        var step = new Interval(_time, _time + Duration.FromSeconds(HomeRule.StepSeconds));
        _time = step.End;
        var measured = new BuildingMeasurement(
            log.IndoorC.Interpolate(step.Start), log.OutdoorC?.Mean(step) ?? 0, (log.HvacKw ?? log.RunShare)?.Mean(step) ?? 0);
        return double.IsFinite(measured.IndoorC + measured.OutdoorC + measured.PowerKw) ? measured : null;
    }
}
