using System.Numerics.Tensors;
using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>An on/off appliance that was found in one season's readings.</summary>
/// <param name="Arm">How its load follows the weather.</param>
/// <param name="IsMainLoad">Whether it carries most of the home's response to the weather; a modulating one does not.</param>
/// <param name="Persistence">The share of the season's four-hour spans in which it ran.</param>
internal sealed record Cycling(
    SwitchedPower Power, Runs Runs, float[] HourlyKw, SignatureArm Arm, bool IsMainLoad, double Persistence)
{
    private const int MostCandidates = 3;

    /// <summary>Tries the likeliest sizes of step until one follows the weather, as a car or a boiler does not.</summary>
    public static Cycling? Find(GrossLoad load, Season season, double? ratedKw)
    {
        var data = load.Data;
        float[] weights = [.. data.FeltC.Select(
            feltC => float.IsNaN(feltC) ? 0 : (float)Math.Clamp(load.Signature.KelvinInto(season, feltC) / 8, 0, 1))];
        Cycling? best = null;

        // Where the whole load shows no trace of the weather, a second guess would find none either.
        var tries = load.Signature[season].Evidence > 1.5 ? MostCandidates : 1;
        foreach (var power in SwitchedPower.Candidates(data, load.Kw, weights, ratedKw).Take(tries))
        {
            var found = Telemetry(load, season, power, weights);
            best = best is null || found.Arm.Evidence > best.Arm.Evidence + 1 ? found : best;
            if (best.Arm.Evidence > 2 && best.Arm.KwPerK > 0.4 * load.Signature[season].KwPerK)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// The hourly load without the false runs that ovens and washers of the same size cause. They come just as often while
    /// the appliance is on, where they show as a second layer of runs, and that gives their rate for each hour of day.
    /// What shows even in the quietest hours is the appliance's own backup heater, and is not discounted.
    /// </summary>
    public float[] WithoutFalseRuns(GrossLoad load)
    {
        var data = load.Data;
        var restKw = new float[load.Kw.Length];
        TensorPrimitives.Subtract(load.Kw, Runs.DrawKw, restKw);

        // Some six weeks give the rate well enough, so a long record is sampled.
        var every = (data.Hours.Length + 1199) / 1200;
        bool Sampled(int hour) => hour / 72 % every == 0;
        float[] powerKw = [.. Runs.PowerKw.Select((kw, hour) => Sampled(hour) ? kw : 0)];
        var layer = RunTracker.Telemetry(restKw, powerKw, load.DoubtKw, load.FloorKw, data.StepsPerHour);

        // A load that starts with the run below it is the same load, only larger, so only starts well inside a run count.
        bool Inside(int i) => i >= 1 && Runs.DrawKw[i] > 0 && Runs.DrawKw[i - 1] > 0;
        float[] chances = new float[24], readings = new float[24];
        for (var hour = 0; hour < powerKw.Length; hour++)
        {
            for (var step = 0; step < data.StepsPerHour && powerKw[hour] > 0; step++)
            {
                chances[data.Hours[hour].Hour] += Inside(hour * data.StepsPerHour + step) ? 1 : 0;
            }
        }

        foreach (var (from, until) in layer.Spans.Where(run => Inside((int)run.From)))
        {
            for (var i = (int)from; i < until && i < restKw.Length; i++)
            {
                readings[data.Hours[i / data.StepsPerHour].Hour] += layer.DrawKw[i] / powerKw[i / data.StepsPerHour];
            }
        }

        float Around(float[] profile, int hour) => profile[(hour + 23) % 24] + 4 * profile[hour] + profile[(hour + 1) % 24];
        float[] rates = [.. Enumerable.Range(0, 24).Select(hour => Around(readings, hour) / (Around(chances, hour) + 30))];
        var quietRate = Sample.Quantile(rates, 0.25);
        var runsKw = data.Profile(HourlyKw);
        float[] falseShare =
            [.. rates.Select(
                (rate, hour) => float.ClampNative(rate - quietRate, 0, Math.Max(0, runsKw[hour] / 2 / (float)Power.Kw)))];
        return [.. HourlyKw.Select(
            (kw, i) => (kw - falseShare[data.Hours[i].Hour] * Runs.PowerKw[i]) / (1 - falseShare[data.Hours[i].Hour]))];
    }

    private static Cycling Telemetry(GrossLoad load, Season season, SwitchedPower power, float[] weights)
    {
        var data = load.Data;
        var powerKw = new float[data.Hours.Length];
        for (var hour = 0; hour < powerKw.Length; hour++)
        {
            powerKw[hour] = load.SeasonAt(hour) == season ? (float)power.At(data.Hours[hour].TemperatureC) : 0;
        }

        var runs = RunTracker.Telemetry(load.Kw, powerKw, load.DoubtKw, load.FloorKw, data.StepsPerHour);
        var hourlyKw = data.Hourly(runs.DrawKw);
        var restKw = WithoutTimers(data, [.. load.HourlyKw.Zip(hourlyKw, (total, run) => total - run)]);
        var arm = load.Signature.Refit(data.DayFeltC, data.Daily(hourlyKw))[season];

        // A modulating compressor leaves a rest that follows the weather too, or seldom stops and lifts even a day's lowest
        // readings. Households themselves use more in the cold and dark, but hardly more in the heat.
        var rest = load.Signature.Refit(data.DayFeltC, data.Daily(restKw))[season];
        var lowest = load.Envelope[season];
        var seasonDays = weights.Where((_, hour) => !float.IsNaN(hourlyKw[hour])).Sum() / 24;
        var startsPerDay =
            runs.Spans.Sum(run => weights[(int)Math.Min(run.From, load.Kw.Length - 1) / data.StepsPerHour]) / seasonDays;
        var isMainLoad = !(rest.Evidence > 3 && rest.KwPerK > (season == Season.Heating ? 0.6 : 0.3) * arm.KwPerK)
            && !(lowest.Evidence > 3 && lowest.KwPerK > 0.5 * load.Signature[season].KwPerK && startsPerDay < 9);

        var spansKwh = Enumerable.Range(0, hourlyKw.Length / 4).Where(span => weights[4 * span] > 0.5)
            .Select(span => TensorPrimitives.Sum<float>(hourlyKw.AsSpan(4 * span, 4))).Where(float.IsFinite);
        var persistence = Sample.Mean([.. spansKwh.Select(kwh => kwh > 0.1 * power.Kw ? 1f : 0f)]);
        return new Cycling(power, runs, hourlyKw, arm, isMainLoad, persistence);
    }

    // A storage heater or boiler on a night timer follows the weather as well, but is another appliance.
    private static float[] WithoutTimers(Observations data, float[] restKw)
    {
        var profile = data.Profile(restKw);
        var timerKw = 2 * Sample.Quantile(profile, 0.5) + 1;
        return [.. restKw.Select((kw, i) => profile[data.Hours[i].Hour] > timerKw ? 0 * kw : kw)];
    }
}
