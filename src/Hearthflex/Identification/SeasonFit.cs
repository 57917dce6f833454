using Hearthflex.Homes;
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

    /// <summary>Any home may be set a kelvin warmer tomorrow, which takes about this much more.</summary>
    private const double HabitsError = 0.08;

    private const double MostLevelError = 0.6;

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

        // Blurred steps mean that runs are missed, and other loads taken for runs, more often.
        var levelError = 0.03 + 1.9 * power.Error;
        hourlyKw = LevelledWithWeather(load, season, hourlyKw, levelError);
        var capacityKw = backup is null ? 1.15 * power.Kw : Math.Max(1.15 * power.Kw, 1.5 * Sample.Quantile(hourlyKw, 0.995));
        var curve = FitCurve(load, season, hourlyKw, cycling.Arm, capacityKw);
        float[] hotWaterKw = waterShare * mildKw.Max() > 0 ? [.. mildKw.Select(kw => waterShare * Math.Max(0, kw))] : [];
        return Switching(data, curve, cycling, levelError, hourlyKw, hotWaterKw);
    }

    /// <summary>From a meter that shows no household, so that all its load above a constant is the appliance's.</summary>
    /// <param name="cycling">Its runs, if it switches on and off.</param>
    public static SeasonFit FromWholeMeter(GrossLoad load, Season season, float otherKw, Cycling? cycling, Home home)
    {
        var data = load.Data;
        var otherErrorKw = 0.0;
        if (!load.Standby.Rests)
        {
            otherKw = Math.Min(otherKw, HouseholdLoad.Profile(load, season).ProfileKw.Average());
            otherErrorKw = otherKw / 3;
        }

        float[] ownKw = [.. load.HourlyKw.Select(kw => kw - otherKw)];

        // What it draws on mild days is hot water and standby, up to the point where it must be heating after all.
        var mildKw = load.HasMildDays ? data.Profile(ownKw, load.IsMildAt) : new float[24];
        var waterShare = Math.Min(1, MostHotWaterKw / Math.Max(1e-6f, mildKw.Average()));
        float[] waterKw = [.. mildKw.Select(kw => waterShare * Math.Max(0, kw))];
        float[] hourlyKw = [.. ownKw.Select((kw, i) => kw - waterKw[data.Hours[i].Hour])];
        var curve = FitCurve(load, season, hourlyKw, load.Signature[season], TopKw(hourlyKw));
        var expectedKw = Expected(load, curve);
        var levelError = double.MinNumber(MostLevelError, double.Hypot(
            HabitsError, double.Hypot(WeeklyErrorKw(hourlyKw, expectedKw), otherErrorKw) / Sample.Mean(ownKw)));
        waterKw = load.HasMildDays ? waterKw : [];
        if (cycling is not null)
        {
            return Switching(data, curve, cycling, levelError, hourlyKw, waterKw);
        }

        var runningKw = home.RatedKw ?? FullOutputKw(load, [.. Enumerable.Repeat(otherKw, 24)], expectedKw, 0.98);
        return new SeasonFit(
            new SeasonModel(curve, runningKw, 0, 0, null) { Control = Modulation.ControlOf(load, season, home, expectedKw) },
            Estimate.Normal(runningKw, (home.RatedKw is null ? 0.15 : 0.1) * runningKw), levelError, hourlyKw, waterKw, null);
    }

    /// <summary>From the whole load less the household's, for modulating appliances and coarse meters.</summary>
    public static SeasonFit FromWeather(GrossLoad load, Season season, Home home)
    {
        var data = load.Data;
        var (profileKw, errorKw) = HouseholdLoad.Profile(load, season);
        float[] hourlyKw = [.. load.HourlyKw.Select((kw, i) => kw - profileKw[data.Hours[i].Hour])];
        hourlyKw = season == Season.Heating && !load.HasMildDays ? BusyHours.WithoutLeak(load, hourlyKw) : hourlyKw;
        var capacityKw = TopKw(hourlyKw);
        var curve = FitCurve(load, season, hourlyKw, load.Signature[season], capacityKw);
        var aboveProfileKw = hourlyKw;
        for (var pass = 0; pass < 4 && load.HasMildDays; pass++)
        {
            var flexibleKw = Expected(load, curve);
            float[] leftKw = [.. aboveProfileKw.Zip(flexibleKw, (kw, flexible) => kw - flexible)];
            var driftKw = HouseholdLoad.Drift(leftKw, flexibleKw, i => data.Hours[i].Hour, profileKw.Average());
            hourlyKw = [.. aboveProfileKw.Zip(driftKw, (kw, drift) => kw - drift)];
            curve = FitCurve(load, season, hourlyKw, load.Signature[season], capacityKw);
        }

        var expectedKw = Expected(load, curve);
        var runningKw = home.RatedKw ?? FullOutputKw(load, profileKw, expectedKw, 0.93);
        var meanKw = Sample.Mean([.. expectedKw.Where(kw => kw > 0)]);
        return new SeasonFit(
            new SeasonModel(curve, runningKw, 0, 0, null) { Control = Modulation.ControlOf(load, season, home, expectedKw) },
            Estimate.Normal(runningKw, (home.RatedKw is null ? 0.25 : 0.1) * runningKw),
            double.MinNumber(MostLevelError, HabitsError + errorKw / meanKw),
            hourlyKw,
            [],
            null);
    }

    /// <summary>The weather is a second witness to the level of the runs. Each counts by the inverse of its variance.</summary>
    private static float[] LevelledWithWeather(GrossLoad load, Season season, float[] runsKw, double levelError)
    {
        // A mean over both seasons, or over a summer, says nothing of this one's level.
        if (load.HasMildDays || season == Season.Cooling)
        {
            return runsKw;
        }

        var (householdKw, errorKw) = HouseholdLoad.Profile(load, season);
        var meanKw = Math.Max(0.01, Sample.Mean(runsKw));
        var trust = 1 / (1 + Math.Pow((HabitsError + errorKw / meanKw) / levelError, 2));
        var factor = (float)double.Lerp(1, (Sample.Mean(load.HourlyKw) - householdKw.Average()) / meanKw, trust);
        return [.. runsKw.Select(kw => factor * kw)];
    }

    private static SeasonFit Switching(
        Observations data, LoadCurve curve, Cycling cycling, double levelError, float[] hourlyKw, float[] hotWaterKw)
    {
        var power = cycling.Power;
        var model = new SeasonModel(curve, power.Kw, power.KwPerK, power.MeanC, cycling.Runs.BandKwh());

        // Runs last longest in harsh weather, so their mean power is not that of the mean switch.
        var runningKw = power.At(
            Sample.Mean([.. cycling.HourlyKw.Select((kw, i) => kw * data.Hours[i].TemperatureC)])
                / Sample.Mean(cycling.HourlyKw));
        return new SeasonFit(
            model, Estimate.Normal(runningKw, runningKw * power.Error), levelError, hourlyKw, hotWaterKw, cycling);
    }

    private static double TopKw(float[] hourlyKw) => Math.Max(1, 1.5 * Sample.Quantile(hourlyKw, 0.998));

    private static float[] Expected(GrossLoad load, LoadCurve curve) =>
        [.. load.Data.Hours.Select((hour, i) => load.SeasonAt(i) == curve.Season && hour.IsKnown ? curve.Kw(hour) : float.NaN)];

    /// <summary>How far a usual week's load lies from the curve.</summary>
    private static double WeeklyErrorKw(float[] hourlyKw, float[] expectedKw) => Sample.Mean(
        [.. hourlyKw.Zip(expectedKw, (kw, expected) => kw - expected).Chunk(7 * 24)
            .Select(week => (float)Math.Abs(Sample.Mean(week)))]);

    /// <summary>
    /// The top of the separated load, held within reach of the harshest weather's need so that a car or a backup heater is not
    /// taken for it.
    /// </summary>
    /// <param name="share">The quantile that counts as the top: lower where a household's peaks lie above it.</param>
    private static double FullOutputKw(GrossLoad load, float[] profileKw, float[] expectedKw, double share)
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

        return Math.Clamp(double.MaxNumber(0, Sample.Quantile(separatedKw, share)), 1.15 * harshKw, 2.5 * harshKw);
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
        return (load.Standby.OtherKw is null ? RecentWeeks.Separated : RecentWeeks.Read)
            .Follow(LoadCurveFit.Fit(season, hours, kwPerK, capacityKw), hours);
    }
}
