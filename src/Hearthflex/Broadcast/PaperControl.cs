using Hearthflex.Numerics;

namespace Hearthflex.Broadcast;

/// <summary>The published controller: PI on the wanted change less the estimator's prediction.</summary>
internal static class PaperControl
{
    // Over the estimator's first response, so that they suit any fleet. The best of a grid, on seeds that no result uses.
    private const double Proportional = 0, Integrating = 0.035;

    /// <summary>Least squares on the logged totals, with a level and a trend for the load that does not respond.</summary>
    public static bool Refit(ControllerState state)
    {
        var log = state.Log;
        var usable = Enumerable.Range(4, Math.Max(0, log.Count - 4))
            .Where(k => log[k].TotalKw + log[k - 1].TotalKw + log[k - 2].TotalKw is not null).ToList();
        if (usable.Count < Controller.TrainingSteps / 2)
        {
            return false;
        }

        double[] Column(Func<int, double> value) => [.. usable.Select(value)];
        double[][] columns =
        [
            Column(k => log[k - 1].TotalKw!.Value),
            Column(k => log[k - 2].TotalKw!.Value),
            Column(k => log[k].Signal - log[k - 1].Signal),
            Column(_ => 1),
            Column(k => (double)k / log.Count),
        ];
        var totals = Column(k => log[k].TotalKw!.Value);
        var regression = new LeastSquares(columns, totals);
        var fit = regression.Coefficients;
        var residuals = totals.Select((kw, row) => kw - fit.Select((weight, term) => weight * columns[term][row]).Sum());
        var error = Math.Sqrt(residuals.Average(residual => residual * residual) * regression.Covariance()[2, 2]);
        var estimator = new PaperEstimator(fit[0], fit[1], fit[2]);

        // A signal that hardly moved leaves the gain within its own error, or no number at all.
        if (!(estimator.B < -5 * error) || !estimator.IsStable())
        {
            return false;
        }

        state.Integral = state.Estimator is null ? HomeRule.Moments(state.Heard).Mean : state.Integral;
        state.Estimator = estimator;
        state.PredictedKw = [0, 0];
        foreach (var (before, step) in log.Zip(log.Skip(1)))
        {
            state.PredictedKw = [estimator.Next(state.PredictedKw, step.Signal - before.Signal), state.PredictedKw[0]];
        }

        return true;
    }

    public static (double Signal, double? PredictedKw) Step(ControllerState state, ControllerInput input)
    {
        var estimator = state.Estimator!;
        var rule = state.Rule;
        var push = (input.WantedKw - state.PredictedKw[0]) / estimator.B;

        // Anti-windup: beyond these, homes are at the end of their range and a larger signal only widens its spread.
        var (mean, spread) = HomeRule.Moments(state.Heard);
        var reach = spread > 0 ? spread * rule.MostOffsetK / rule.GainK : 1;
        state.Integral = Math.Clamp(state.Integral + Integrating * push, mean - reach, mean + reach);
        var signal = Math.Clamp(state.Integral + Proportional * push, mean - reach, mean + reach);
        state.PredictedKw = [estimator.Next(state.PredictedKw, signal - state.Log[^1].Signal), state.PredictedKw[0]];
        return (signal, state.PredictedKw[0]);
    }
}
