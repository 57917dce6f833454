using System.Runtime.CompilerServices;
using Hearthflex.Numerics;

namespace Hearthflex.Broadcast;

/// <summary>
/// Steers an imagined fleet that follows the homes' rule and the weather, and sends the signal that would move real thermostats
/// the same way. The ensemble's temperatures are the energy borrowed so far, so after a step it holds the load level instead of
/// letting it dip.
/// </summary>
internal static class PredictiveController
{
    /// <summary>
    /// The shortfall, as a share of the rated power, that is worth moving the setpoint a kelvin for. It keeps the ensemble's own
    /// noise out of the signal.
    /// </summary>
    private const double MoveCost = 0.02;

    private static readonly ConditionalWeakTable<FleetModel, Heaters> Ensembles = [];

    public static bool Refit(ControllerState state)
    {
        if (FleetModel.Fit(state.Model, state.Rule, state.Log) is not { } model)
        {
            return false;
        }

        state.Model = model;
        state.Ensemble = FleetModel.Replay(EnsembleOf(model), state.Rule, state.Log).State;
        return true;
    }

    public static (double Signal, double? PredictedKw) Step(ControllerState state, ControllerInput input)
    {
        var rule = state.Rule;
        var signal = rule.SignalFor(state.Heard, BestOffsetK(state, state.Ensemble!, state.Log[^1].OffsetK, input));
        return (signal, Advance(state, state.Ensemble!, rule.Hear([.. state.Heard], signal), input));
    }

    /// <summary>
    /// The change that is expected in each of the coming steps, which falls short where a reference cannot be held.
    /// </summary>
    /// <returns>Null while there is no model yet.</returns>
    public static double[]? Preview(ControllerState state, IEnumerable<ControllerInput> inputs)
    {
        if (state.Ensemble?.Copy() is not { } ensemble)
        {
            return null;
        }

        var offsetK = state.Log.LastOrDefault()?.OffsetK ?? 0;
        List<double> changesKw = [];
        foreach (var input in inputs)
        {
            offsetK = BestOffsetK(state, ensemble, offsetK, input);
            changesKw.Add(Advance(state, ensemble, offsetK, input));
        }

        return [.. changesKw];
    }

    private static Heaters EnsembleOf(FleetModel model) => Ensembles.GetValue(model, model => model.Ensemble());

    private static double Advance(ControllerState state, HeaterState ensemble, double offsetK, ControllerInput input)
    {
        var heaters = EnsembleOf(state.Model!);
        var duty = heaters.Step(ensemble, state.Rule, offsetK, input.OutdoorC, input.SunKwM2) / heaters.Count;
        return state.Model!.RatedKw * (duty - heaters.Duty(state.Rule.SetpointC, input.OutdoorC, input.SunKwM2));
    }

    /// <summary>
    /// A higher setpoint never draws less, so the offset at which more would cost more than it gains is found by halving.
    /// </summary>
    private static double BestOffsetK(ControllerState state, HeaterState ensemble, double lastK, ControllerInput input)
    {
        var low = Math.Max(-state.Rule.MostOffsetK, lastK - 1);
        var high = Math.Min(state.Rule.MostOffsetK, lastK + 1);
        return Bisection.Boundary(low, high, halvings: 10, offsetK =>
        {
            var shortShare = (input.WantedKw - Advance(state, ensemble.Copy(), offsetK, input)) / state.Model!.RatedKw;
            return shortShare > MoveCost * (offsetK - lastK);
        });
    }
}
