using Hearthflex.Numerics;
using Hearthflex.Thermal;

namespace Hearthflex.Broadcast;

internal readonly record struct BuildingMeasurement(double IndoorC, double OutdoorC, double PowerKw);

/// <summary>A real building in the loop.</summary>
internal interface IRealBuilding
{
    /// <summary>Called every five minutes, with the offset that the signal asks of it. Null while there is no measurement.</summary>
    BuildingMeasurement? Measure(double offsetK);
}

/// <summary>Replays a thermostat log, which cannot answer the signal.</summary>
internal sealed class RecordedBuilding(ThermostatLog log, Instant from) : IRealBuilding
{
    private Instant _time = from;

    public BuildingMeasurement? Measure(double offsetK)
    {
        var step = new Interval(_time, _time += Duration.FromSeconds(HomeRule.StepSeconds));
        var measured = new BuildingMeasurement(
            log.IndoorC.Interpolate(step.Start), log.OutdoorC?.Mean(step) ?? 0, (log.HvacKw ?? log.RunShare)?.Mean(step) ?? 0);
        return double.IsFinite(measured.IndoorC + measured.OutdoorC + measured.PowerKw) ? measured : null;
    }
}

/// <summary>
/// Predicts a real building with a first-order model that it keeps fitting to the last day. What the prediction misses, such as sun and
/// visitors, is the disturbance that the simulated homes get.
/// </summary>
internal sealed class BuildingObserver(IRealBuilding building)
{
    // Thermostats round to half a kelvin or more, so only this share of each miss is believed.
    private const double Trust = 0.1, MostK = 0.1;
    private const int Remembered = 24 * HomeRule.StepsPerHour, LeastSteps = 3 * HomeRule.StepsPerHour;

    private readonly List<(double[] Causes, double ChangeK)> _steps = [];
    private BuildingMeasurement? _last;
    private double _expectedC;

    public double DisturbanceK(double offsetK)
    {
        var (before, measured) = (_last, _last = building.Measure(offsetK));
        if (measured is not { } now)
        {
            return 0;
        }

        if (before is { } then)
        {
            _steps.Add(([then.OutdoorC - then.IndoorC, then.PowerKw, 1], now.IndoorC - then.IndoorC));
            _steps.RemoveRange(0, Math.Max(0, _steps.Count - Remembered));
        }

        if (before is null || _steps.Count < LeastSteps)
        {
            _expectedC = now.IndoorC;
            return 0;
        }

        var earlier = _steps[..^1];
        var model = new Ridge([.. earlier.Select(step => step.Causes)], [.. earlier.Select(step => step.ChangeK)],
            [.. earlier.Select(_ => 0.1)], [0.01, 0.1, 0.2]);
        _expectedC += model.Predict(_steps[^1].Causes);
        var disturbanceK = Math.Clamp(Trust * (now.IndoorC - _expectedC), -MostK, MostK);
        _expectedC += disturbanceK;
        return disturbanceK;
    }
}
