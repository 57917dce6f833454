using Hearthflex.Homes;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>
/// Identifies a home as it is: decides for each season whether its load follows the weather, and fits it from
/// the appliance's runs where the meter shows them and from the weather alone where it does not.
/// </summary>
internal static class AutoMethod
{
    private const int LeastDays = 10;

    /// <param name="isLocked">Whether the readings show standing locks, which prove an appliance whatever the weather.</param>
    public static IdentifiedHome Identify(Home home, TimeSeries kw, Climate climate, bool isLocked = false)
    {
        HomeModel Model(HomeStatus status, string reason) =>
            new(home.Id, IdentificationMethod.Auto, status, reason, climate.Zone.Id);
        if (home.Appliance == Appliance.None)
        {
            return new(
                Model(HomeStatus.NoFlexibleLoad, "The homes file says that it has no electric heating or cooling."), [], null);
        }

        var data = new Observations(kw, climate);
        var days = data.Daily(data.Hourly(data.Kw)).Count(float.IsFinite);
        if (days < LeastDays)
        {
            return new(Model(HomeStatus.InsufficientData, Reasons.TooFewDays(kw, data, days, LeastDays)), [], null);
        }

        var load = new GrossLoad(data, home.MeterCovers);
        SeasonFit? heating = FitSeason(home, load, Season.Heating), cooling = FitSeason(home, load, Season.Cooling);
        if (isLocked && (heating ?? cooling) is null && load.Signature.Heating.MeanK > 0)
        {
            heating = load.Standby.OtherKw is { } otherKw
                ? SeasonFit.FromWholeMeter(load, Season.Heating, otherKw, null, home)
                : SeasonFit.FromWeather(load, Season.Heating, home);
        }

        if ((heating ?? cooling) is not { } main)
        {
            var (status, reason) = Reasons.NothingFound(home, load);
            return new(Model(status, reason) with { MeterCovers = load.Standby.Covers }, [], null);
        }

        var loadModel = new LoadModel(heating?.Model, cooling?.Model, main.HotWaterKw);
        var separatedKw = Separated(load, heating, cooling);
        float[] seenC = [.. data.Hours.Where((_, i) => !float.IsNaN(separatedKw[i])).Select(hour => hour.TemperatureC)];
        var model = Model(HomeStatus.Identified, Reasons.Found(home, load, heating, cooling)) with
        {
            Load = loadModel,
            MeterCovers = load.Standby.Covers,
            RunningKw = main.RunningKw,
            Quality = new FitQuality(
                days, Explained(data, separatedKw, loadModel), Math.Max(main.LevelError, cooling?.LevelError ?? 0), seenC.Min(),
                seenC.Max()),
        };
        return new(model, RunsOf(data, heating, cooling), new TimeSeries(data.Start, Duration.FromHours(1), separatedKw));
    }

    private static SeasonFit? FitSeason(Home home, GrossLoad load, Season season)
    {
        var declared = home.Appliance is { } appliance && (appliance == Appliance.AirConditioner) == (season == Season.Cooling);
        var arm = load.Signature[season];
        if (arm.MeanK == 0 || Sample.Mean(load.HourlyKw) <= 0 || (season == Season.Cooling && arm.Evidence <= 2))
        {
            return null;
        }

        // The bar, in standard errors of the slope, is lower where something else speaks for the appliance too.
        var cycling = load.Data.StepsPerHour > 1 ? Cycling.Find(load, season, home.RatedKw) : null;
        var bar = declared || cycling is { Persistence: > 0.7 } ? 1.5 : 3.3;

        // Lights and a boiler's pump follow the seasons too, by up to some 15 W/K.
        var switches = cycling is { IsMainLoad: true, Arm.KwPerK: > 0.012 } && cycling.Arm.Evidence > bar
            && (arm.Evidence > 1 || cycling.Arm.Evidence > 4);

        // An appliance that switches must be seen at rest, or the rest of its meter is no constant.
        if (load.Standby.OtherKw is { } otherKw && (load.Standby.Rests || !switches))
        {
            // With no household to mimic it, less evidence will do, and in winter none for a stated heater's meter.
            var isStated = home.MeterCovers == MeterCovers.Appliance && season == Season.Heating && load.HasColdDays
                && home.Appliance != Appliance.AirConditioner && load.Signature.Cooling.Evidence <= 2;
            var runs = switches && !Modulation.Wanders(load, cycling!) ? cycling : null;
            return switches || isStated || (arm.KwPerK > 0.005 && Evidence(load, season) > (declared ? 1.5 : 2.3))
                ? SeasonFit.FromWholeMeter(load, season, otherKw, runs, home)
                : null;
        }

        if (switches)
        {
            return SeasonFit.FromRuns(load, season, cycling!);
        }

        // Few homes draw this much through most of a winter's day without heating by it.
        var isLarge = season == Season.Heating && Sample.Quantile(load.HourlyKw, 0.5) > 1.3;
        return arm.KwPerK > 0.02 && Evidence(load, season) > (declared ? 1.5 : isLarge ? 2.3 : 3.3)
            ? SeasonFit.FromWeather(load, season, home)
            : null;
    }

    /// <summary>The slope in standard errors, of daily means or, where a car or a boiler blurs those, of daily medians.</summary>
    private static double Evidence(GrossLoad load, Season season) => Math.Max(
        load.Signature[season].Evidence,
        load.Signature.Refit(load.Data.DayFeltC, Observations.DailyMedians(load.HourlyKw))[season].Evidence - 0.5);

    private static float[] Separated(GrossLoad load, SeasonFit? heating, SeasonFit? cooling) =>
    [
        .. load.HourlyKw.Select((totalKw, i) =>
            ((load.SeasonAt(i) == Season.Heating ? heating : cooling)?.HourlyKw[i] ?? 0 * totalKw)
            + ((heating ?? cooling)?.HotWaterKw is { Length: > 0 } water ? water[load.Data.Hours[i].Hour] : 0)),
    ];

    private static double Explained(Observations data, float[] separatedKw, LoadModel model)
    {
        var daily = data.Daily(separatedKw);
        var residuals = data.Daily(
            [.. separatedKw.Select((kw, i) => float.IsNaN(kw) ? kw : kw - (float)model.At(data.Hours[i]).ExpectedKw)]);
        var mean = (float)Sample.Mean(daily);
        var variance = Sample.Mean([.. daily.Select(kw => (kw - mean) * (kw - mean))]);
        return Math.Clamp(1 - Sample.Mean([.. residuals.Select(kw => kw * kw)]) / (variance + 1e-9), 0, 1);
    }

    private static List<Interval> RunsOf(Observations data, params SeasonFit?[] fits)
    {
        var stepSeconds = data.Step.TotalSeconds;
        Instant Time(double readings) => data.Start + Duration.FromSeconds((long)(readings * stepSeconds));
        var spans = fits.SelectMany(fit => fit?.Cycling?.Runs.Spans ?? []);
        return [.. (fits.Contains(null) ? spans : spans.OrderBy(run => run.From))
            .Select(run => new Interval(Time(run.From), Time(run.Until)))];
    }
}
