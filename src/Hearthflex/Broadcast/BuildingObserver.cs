using Hearthflex.Numerics;

namespace Hearthflex.Broadcast;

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
        var before = _last;
        _last = building.Measure(offsetK);
        if (_last is not { } now)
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
