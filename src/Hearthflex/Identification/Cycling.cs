using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>An on/off appliance that was found in one season's readings.</summary>
/// <param name="Arm">How its load follows the weather.</param>
/// <param name="IsMainLoad">Whether it carries most of the home's response to the weather; a modulating one does not.</param>
/// <param name="Persistence">The share of the season's four-hour stretches in which it ran.</param>
internal sealed record Cycling(SwitchedPower Power, Runs Runs, float[] HourlyKw, SignatureArm Arm, bool IsMainLoad, double Persistence)
{
    private const int MostCandidates = 3;

    /// <summary>Tries the likeliest sizes of step until one follows the weather, as a car or a boiler does not.</summary>
    public static Cycling? Find(GrossLoad load, Season season, double? ratedKw)
    {
        var data = load.Data;
        float[] weights = [.. data.FeltC.Select(feltC => float.IsNaN(feltC) ? 0 : (float)Math.Clamp(load.Signature.KelvinInto(season, feltC) / 8, 0, 1))];
        Cycling? best = null;
        foreach (var power in SwitchedPower.Candidates(data, load.Kw, weights, ratedKw).Take(MostCandidates))
        {
            var found = Track(load, season, power, weights);
            if (found.IsMainLoad && found.Arm.Evidence > 2)
            {
                return found;
            }

            best = best is null || found.Arm.Evidence > best.Arm.Evidence + 1 ? found : best;
        }

        return best;
    }

    private static Cycling Track(GrossLoad load, Season season, SwitchedPower power, float[] weights)
    {
        var data = load.Data;
        var powerKw = new float[data.Hours.Length];
        for (var hour = 0; hour < powerKw.Length; hour++)
        {
            powerKw[hour] = load.SeasonAt(hour) == season ? (float)power.At(data.Hours[hour].TemperatureC) : 0;
        }

        var runs = RunTracker.Track(load.Kw, powerKw, load.DoubtKw, load.FloorKw, data.StepsPerHour);
        var hourlyKw = data.Hourly(runs.DrawKw);
        float[] restKw = [.. load.HourlyKw.Zip(hourlyKw, (total, run) => total - run)];
        var arm = load.Signature.Refit(data.DayFeltC, data.Daily(hourlyKw))[season];

        // What is left may follow the weather all day (a modulating compressor) or for some hours (storage heaters).
        var steady = load.Signature.Refit(data.DayFeltC, Observations.DailyMedians(restKw))[season];
        var any = load.Signature.Refit(data.DayFeltC, data.Daily(restKw))[season];
        var isMainLoad = !(steady.Evidence > 3 && steady.KwPerK > 0.6 * arm.KwPerK) && !(any.Evidence > 2.5 && any.KwPerK > 1.2 * arm.KwPerK);

        var stretches = hourlyKw.Zip(weights).Chunk(4).Where(hours => hours.All(hour => hour.Second > 0.5 && !float.IsNaN(hour.First)));
        var persistence = Sample.Mean([.. stretches.Select(hours => hours.Sum(hour => hour.First) > 0.1 * power.Kw ? 1f : 0f)]);
        return new Cycling(power, runs, hourlyKw, arm, isMainLoad, persistence);
    }
}
