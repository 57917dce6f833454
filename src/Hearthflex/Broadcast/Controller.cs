namespace Hearthflex.Broadcast;

/// <summary>Steers by broadcast: six hours of training steps, then control, with a new fit every six hours.</summary>
internal static class Controller
{
    public const int TrainingSteps = 6 * HomeRule.StepsPerHour;

    /// <summary>The fits look this far back.</summary>
    public const int LoggedSteps = 24 * HomeRule.StepsPerHour;

    // How long each level of the training signal lasts, in steps: unevenly, so that it stirs slow and fast responses alike.
    private static readonly int[] TrainingLengths = [1, 1, 4, 6, 3, 9, 2, 5, 10, 4, 7, 3, 8, 5, 4];

    /// <summary>Gives the next signal, and moves <paramref name="state"/> on by five minutes.</summary>
    public static ControllerOutput Step(ControllerState state, ControllerInput input)
    {
        if (!double.IsFinite(input.WantedKw + input.OutdoorC + input.SunKwM2))
        {
            throw new InputException(
                "The wanted change, the temperature or the sun is not a number. Give all three for every step.");
        }

        foreach (var (stepsAgo, kw) in input.Readings)
        {
            if (stepsAgo >= 1 && stepsAgo <= state.Log.Count && double.IsFinite(kw))
            {
                state.Log[^stepsAgo] = state.Log[^stepsAgo] with { TotalKw = kw };
            }
        }

        var isPaper = state.Kind == ControllerKind.Paper;
        if (state.Steps > 0 && state.Steps % TrainingSteps == 0
            && !(isPaper ? PaperControl.Refit(state) : PredictiveController.Refit(state)))
        {
            state.RejectedFits++;
        }

        // Until a first fit has been accepted, training goes on.
        var (signal, predictedKw) = state.Estimator is null && state.Model is null ? (Training(state), null)
            : isPaper ? PaperControl.Step(state, input)
            : PredictiveController.Step(state, input);
        var offsetK = state.Rule.Hear(state.Heard, signal);
        state.Log.Add(new LoggedStep(signal, offsetK, input.OutdoorC, input.SunKwM2));
        state.Log.RemoveRange(0, Math.Max(0, state.Log.Count - LoggedSteps));
        state.Steps++;
        return new ControllerOutput(signal, offsetK, predictedKw);
    }

    private static double Training(ControllerState state)
    {
        var level = 0;
        for (var left = state.Steps % TrainingSteps; left >= TrainingLengths[level]; level++)
        {
            left -= TrainingLengths[level];
        }

        // Homes divide by the signal's spread, so plain steps always move them by k. Knowing the rule allows gentler ones.
        var sign = level % 2 == 0 ? 1 : -1;
        return state.Kind == ControllerKind.Paper ? sign : state.Rule.SignalFor(state.Heard, sign * 0.4 * state.Rule.DeadBandK);
    }
}
