using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>One season's model, and the hourly load that it was fitted to.</summary>
/// <param name="HotWaterKw">By local hour; empty if it could not be told from the rest.</param>
/// <param name="Cycling">The runs behind the fit; null if it rests on the weather alone.</param>
internal sealed record SeasonFit(
    SeasonModel Model, Estimate RunningKw, double LevelError, float[] HourlyKw, float[] HotWaterKw, Cycling? Cycling)
{
    /// <summary>A heat pump makes a large family's hot water with about 3 kWh a day.</summary>
    private const float MostHotWaterKw = 0.125f;

    /// <summary>From an appliance's runs, which give the load's level directly.</summary>
    public static SeasonFit FromRuns(GrossLoad load, Season season, Cycling cycling)
    {
        var data = load.Data;
        var backup = season == Season.Heating ? Backup(load, cycling) : null;
        var runsKw = cycling.WithoutFalseRuns(load);

        // Runs on mild days are hot water up to a point. Beyond it they are other appliances, which run all year,
        // and so are all of them where the plant also cools: it blows air and has no tank.
        var mildKw = load.HasMildDays && season == Season.Heating ? data.Profile(runsKw, load.IsMildAt) : new float[24];
        var waterShare = load.Signature.Cooling.Evidence > 3
            ? 0 : Math.Min(1, MostHotWaterKw / mildKw.Average(kw => Math.Max(1e-6f, kw)));
        float[] hourlyKw =
            [.. runsKw.Select((kw, i) => kw - mildKw[data.Hours[i].Hour] + (float)(backup?.Kw(season, data.FeltC[i]) ?? 0))];
        hourlyKw = season == Season.Heating && !load.HasMildDays ? BusyHours.WithoutLeak(load, hourlyKw) : hourlyKw;

        var power = cycling.Power;
        var capacityKw = backup is null ? 1.15 * power.Kw : Math.Max(1.15 * power.Kw, 1.5 * Sample.Quantile(hourlyKw, 0.995));
        var curve = FitCurve(load, season, hourlyKw, cycling.Arm, capacityKw);
        var model = new SeasonModel(curve, power.Kw, power.KwPerK, power.MeanC, cycling.Runs.BandKwh());

        // Runs last longest in harsh weather, so their mean power is not that of the mean switch.
        var runningKw = power.At(
            Sample.Mean([.. cycling.HourlyKw.Select((kw, i) => kw * data.Hours[i].TemperatureC)])
                / Sample.Mean(cycling.HourlyKw));

        // Blurred steps mean that runs are missed, and other loads taken for runs, more often.
        var levelError = 0.03 + 1.5 * power.Error;
        float[] hotWaterKw = waterShare * mildKw.Max() > 0 ? [.. mildKw.Select(kw => waterShare * Math.Max(0, kw))] : [];
        return new SeasonFit(
            model, Estimate.Normal(runningKw, runningKw * power.Error), levelError, hourlyKw, hotWaterKw, cycling);
    }

    /// <summary>From the whole load less the household's, for modulating appliances and coarse meters.</summary>
    public static SeasonFit FromWeather(GrossLoad load, Season season, double? ratedKw)
    {
        var data = load.Data;
        var (profileKw, errorKw) = HouseholdLoad.Profile(load, season);
        float[] hourlyKw = [.. load.HourlyKw.Select((kw, i) => kw - profileKw[data.Hours[i].Hour])];
        hourlyKw = season == Season.Heating && !load.HasMildDays ? BusyHours.WithoutLeak(load, hourlyKw) : hourlyKw;
        var capacityKw = Math.Max(1, 1.5 * Sample.Quantile(hourlyKw, 0.998));
        var curve = FitCurve(load, season, hourlyKw, load.Signature[season], capacityKw);
        float[] Expected() =>
            [.. data.Hours.Select((hour, i) => load.SeasonAt(i) == season && hour.IsKnown ? curve.Kw(hour) : float.NaN)];
        var aboveProfileKw = hourlyKw;
        for (var pass = 0; pass < 4 && load.HasMildDays; pass++)
        {
            var flexibleKw = Expected();
            float[] leftKw = [.. aboveProfileKw.Zip(flexibleKw, (kw, flexible) => kw - flexible)];
            var driftKw = HouseholdLoad.Drift(leftKw, flexibleKw, i => data.Hours[i].Hour, profileKw.Average());
            hourlyKw = [.. aboveProfileKw.Zip(driftKw, (kw, drift) => kw - drift)];
            curve = FitCurve(load, season, hourlyKw, load.Signature[season], capacityKw);
        }

        var expectedKw = Expected();
        var runningKw = ratedKw ?? FullOutputKw(load, profileKw, expectedKw);
        var meanKw = Sample.Mean([.. expectedKw.Where(kw => kw > 0)]);
        return new SeasonFit(
            new SeasonModel(curve, runningKw, 0, 0, null),
            Estimate.Normal(runningKw, (ratedKw is null ? 0.25 : 0.1) * runningKw),
            double.MinNumber(0.6, 0.08 + errorKw / meanKw),
            hourlyKw,
            [],
            null);
    }

    /// <summary>
    /// The top of the separated load, held within reach of the harshest weather's need so that a car is not taken for it.
    /// </summary>
    private static double FullOutputKw(GrossLoad load, float[] profileKw, float[] expectedKw)
    {
        var data = load.Data;
        var harshKw = Math.Max(0.1, Sample.Quantile(expectedKw, 0.98));
        var usualKw = Sample.Quantile(expectedKw, 0.5);
        var separatedKw = new float[load.Kw.Length];
        for (var i = 0; i < separatedKw.Length; i++)
        {
            var hour = i / data.StepsPerHour;
            separatedKw[i] = expectedKw[hour] >= usualKw ? load.Kw[i] - profileKw[data.Hours[hour].Hour] : float.NaN;
        }

        return Math.Clamp(double.MaxNumber(0, Sample.Quantile(separatedKw, 0.93)), 1.15 * harshKw, 2.5 * harshKw);
    }

    /// <summary>A backup heater shows as load beside the runs that rises only in the cold.</summary>
    private static EnergySignature? Backup(GrossLoad load, Cycling cycling)
    {
        var rest = EnergySignature.Fit(
            load.Data.DayFeltC, load.Data.Daily([.. load.HourlyKw.Zip(cycling.HourlyKw, (all, run) => all - run)]));
        return rest.Heating is { BalanceC: <= 8, Evidence: > 4 } ? rest : null;
    }

    private static LoadCurve FitCurve(GrossLoad load, Season season, float[] hourlyKw, SignatureArm arm, double capacityKw)
    {
        var data = load.Data;
        var hours = new List<(Conditions, float)>(hourlyKw.Length);
        double sumKw = 0, sumK = 0;
        for (var i = 0; i < hourlyKw.Length; i++)
        {
            if (!float.IsNaN(hourlyKw[i]) && (load.SeasonAt(i) == season || load.IsMildAt(i)))
            {
                hours.Add((data.Hours[i], hourlyKw[i]));
                sumKw += hourlyKw[i];
                sumK += Math.Max(0, load.Signature.KelvinInto(season, data.FeltC[i]));
            }
        }

        // The level is a second witness to the slope, as the load must vanish near the balance temperature.
        var kwPerK = Math.Max(0.005, (arm.KwPerK + sumKw / Math.Max(1, sumK)) / 2);
        return LoadCurveFit.Fit(season, hours, kwPerK, capacityKw);
    }
}
