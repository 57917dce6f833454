using Hearthflex.Numerics;
using Hearthflex.Thermal;

namespace Hearthflex.Broadcast;

/// <summary>
/// Predicts a real building with a first-order model that it keeps fitting to the last day. What the prediction misses, such as
/// sun and visitors, is the disturbance that the simulated homes get.
/// </summary>
internal sealed class BuildingObserver(IRealBuilding building)
{
    // Thermostats round to half a kelvin or more, so only this share of each residual is believed.
    private const double Trust = 0.1, MostK = 0.1;
    private const double NoiseK = 0.1;
    private const int Remembered = 24 * HomeRule.StepsPerHour, LeastSteps = 3 * HomeRule.StepsPerHour;

    // How much a step may plausibly change the air: for each kelvin to the outdoors, for each kW, and from steady gains.
    private static readonly double[] Spreads = [0.01, 0.1, 0.2];

    private readonly List<(BuildingMeasurement From, double ChangeK)> _steps = [];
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
            _steps.Add((then, now.IndoorC - then.IndoorC));
            _steps.RemoveRange(0, Math.Max(0, _steps.Count - Remembered));
        }

        if (before is null || _steps.Count < LeastSteps)
        {
            _expectedC = now.IndoorC;
            return 0;
        }

        var from = _steps[^1].From;
        var state = new ThermalState { AirC = from.IndoorC };
        Fit(_steps[..^1]).Step(ref state, from.PowerKw, new Disturbance(from.OutdoorC, Gains: 1));
        _expectedC += state.AirC - from.IndoorC;
        var disturbanceK = Math.Clamp(Trust * (now.IndoorC - _expectedC), -MostK, MostK);
        _expectedC += disturbanceK;
        return disturbanceK;
    }

    /// <summary>One node, whose steady gains count as 1.</summary>
    private static ThermalNetwork Fit(List<(BuildingMeasurement From, double ChangeK)> steps)
    {
        var fit = new Ridge(
            [.. steps.Select(step => new[] { step.From.OutdoorC - step.From.IndoorC, step.From.PowerKw, 1 })],
            [.. steps.Select(step => step.ChangeK)],
            [.. steps.Select(_ => NoiseK)],
            Spreads).Coefficients;
        var loss = fit[0];
        double[,] a = { { 1 - loss } };
        double[,] e = { { loss, 0, fit[2], 0 } };
        return new ThermalNetwork(a, [fit[1]], e, stepHours: 1.0 / HomeRule.StepsPerHour);
    }
}
