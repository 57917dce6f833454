using Hearthflex.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Hearthflex.Broadcast;

/// <summary>
/// The homes as the controller imagines them: thermostats spread around one typical room, fitted to the substation's total.
/// </summary>
/// <param name="RatedKw">What the homes that listen draw when all are on.</param>
internal sealed record FleetModel(double RatedKw, double TimeConstantHours, double FullRiseK, double LagMinutes, double Spread)
{
    /// <summary>The rise that full sun would hold. Assumed, as a day of totals cannot tell it from the rest.</summary>
    private const double SunK = 30;

    /// <summary>The share of the total's noise that is taken to last into the next step.</summary>
    private const double Persistence = 0.6;

    private const int FitSize = 2048, StepSeconds = 60;

    /// <summary>Where a first fit starts: an ordinary house, not any particular one.</summary>
    private static readonly FleetModel Usual = new(0, 20, 40, 8, 0.25);

    // Quasi-random, so that a small ensemble is an even sample.
    private static readonly (double Loss, double Rise)[] Departures =
    [
        .. Enumerable.Range(0, 8192).Select(i => (
            Normal.InvCDF(0, 1, (0.5 + i * 0.6180339887) % 1), Normal.InvCDF(0, 1, (0.5 + i * 0.4142135624) % 1))),
    ];

    public Heaters Ensemble(int count = 8192)
    {
        var rooms = Departures.Take(count)
            .Select(z => (Loss: Math.Exp(Spread * z.Loss), Rise: Math.Exp(Spread * z.Rise)))
            .Select(by => new HeatedZone(
                by.Loss / by.Rise / 3600 / TimeConstantHours, by.Rise * FullRiseK, 1 / (60 * LagMinutes), SunK));
        return new Heaters([.. rooms], StepSeconds);
    }

    /// <summary>Runs an ensemble through the log, and gives the share that was on in each step.</summary>
    public static (HeaterState State, double[] Duty) Replay(Heaters heaters, HomeRule rule, List<LoggedStep> log)
    {
        var state = heaters.Start(rule, log[0].OutdoorC, log[0].SunKwM2);
        for (var step = 0; step < 6 * HomeRule.StepsPerHour; step++)
        {
            heaters.Step(state, rule, log.Count < Controller.LoggedSteps ? 0 : log[0].OffsetK, log[0].OutdoorC, log[0].SunKwM2);
        }

        double Duty(LoggedStep step) => heaters.Step(state, rule, step.OffsetK, step.OutdoorC, step.SunKwM2) / heaters.Count;
        return (state, [.. log.Select(Duty)]);
    }

    /// <summary>A Nelder-Mead search from the last model.</summary>
    /// <returns>
    /// Null if the signal stirred too little, or the totals show too little of it, to fix the fleet's size within a tenth.
    /// </returns>
    public static FleetModel? Fit(FleetModel? last, HomeRule rule, List<LoggedStep> log)
    {
        // Cycles that are twice too long can look nearly right, so a first fit scans their length before it refines.
        var starts = last is null
            ? Enumerable.Range(-4, 9).Select(by => Usual with { TimeConstantHours = Usual.TimeConstantHours * Math.Pow(1.4, by) })
            : [last];
        var best = starts.Select(model => model.Scored(rule, log)).MinBy(scored => scored.Misfit);
        var objective = ObjectiveFunction.Value(logs =>
        {
            var scored = FromLogarithms(logs).Scored(rule, log);
            best = scored.Misfit < best.Misfit ? scored : best;
            return Math.Log(scored.Misfit + 1e-9);
        });
        try
        {
            var firstSteps = CreateVector.Dense(4, last is null ? 0.3 : 0.08);
            var start = CreateVector.Dense(best.Model.Logarithms());
            NelderMeadSimplex.Minimum(objective, start, firstSteps, 1e-4, last is null ? 120 : 40);
        }
        catch (MaximumIterationsException)
        {
            // The best model met on the way will do.
        }

        return best.Error < 0.1 * best.Model.RatedKw ? best.Model : null;
    }

    private static FleetModel FromLogarithms(Vector<double> logs)
    {
        var riseK = Math.Clamp(Math.Exp(logs[1]), 10, 150);
        return new FleetModel(
            RatedKw: 0,
            TimeConstantHours: Math.Clamp(Math.Exp(logs[0]) * riseK, 2, 200),
            FullRiseK: riseK,
            LagMinutes: Math.Clamp(Math.Exp(logs[2]), 1, 60),
            Spread: Math.Clamp(Math.Exp(logs[3]), 0.03, 0.6));
    }

    private double[] Logarithms() =>
        [Math.Log(TimeConstantHours / FullRiseK), Math.Log(FullRiseK), Math.Log(LagMinutes), Math.Log(Spread)];

    /// <summary>
    /// Fits the size by least squares. Other load drifts and the homes' own noise lasts a while, so each step is taken less part
    /// of the one before, and each three hours get a level of their own.
    /// </summary>
    private (FleetModel Model, double Misfit, double Error) Scored(HomeRule rule, List<LoggedStep> log)
    {
        var duty = Replay(Ensemble(FitSize), rule, log).Duty;
        double xx = 0, xy = 0, yy = 0, count = 0;
        foreach (var steps in Enumerable.Range(1, log.Count - 1).Where(k => log[k].TotalKw + log[k - 1].TotalKw is not null)
            .Chunk(3 * HomeRule.StepsPerHour))
        {
            var sums = default(LineSums);
            foreach (var k in steps)
            {
                sums.Add(duty[k] - Persistence * duty[k - 1], log[k].TotalKw!.Value - Persistence * log[k - 1].TotalKw!.Value);
            }

            xx += sums.Xx;
            xy += sums.Xy;
            yy += sums.Yy;
            count += sums.Weight;
        }

        var ratedKw = xx > 1e-12 ? Math.Max(0, xy / xx) : 0;
        var misfit = Math.Max(0, yy - ratedKw * xy);
        var error = count < Controller.TrainingSteps / 2 ? double.NaN : Math.Sqrt(misfit / count / xx);
        return (this with { RatedKw = ratedKw }, misfit, error);
    }
}
