using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Workflows.Assessing;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

/// <summary>The sentences that open the reports, which the terminal repeats.</summary>
internal static class Answers
{
    public static string Of(Assessment assessment) =>
        assessment.Potential switch
        {
            null => Of(assessment.Survey),
            { Headline: { Homes: { Included: 0, Unavailable: 0 } } none } potential when assessment.Request.Hour is null =>
                $"At {Celsius(none.TemperatureC)} outdoors, no home can pause for {Length(none.Window.Duration)}; from "
                + $"{Clock(none.Window.Start, assessment.Survey.Zone)} the limit is "
                + $"{Length(potential.Shares.Values.Max(share => share.LongestBlock))}.",
            var potential => Of(potential.Headline, assessment.Survey.Zone),
        };

    public static string Of(Forecast forecast, DateTimeZone zone)
    {
        var outdoors = $"At {Celsius(forecast.TemperatureC)} outdoors";
        var length = Length(forecast.Window.Duration);
        var from = Clock(forecast.Window.Start, zone);
        return forecast.Homes.Included == 0
            ? $"{outdoors}, no home can pause for {length} from {from}."
            : $"{outdoors}, {Count(forecast.Homes.Included, "home")} can shed {Kw(forecast.ReductionKw.Mean)} for {length} "
                + $"from {from}, followed by a rebound of {Kw(forecast.ReboundPeakKw.Mean)}.";
    }

    public static string Of(HomeSurvey survey) => (survey.Count(HomeStatus.Identified), survey.Models.Count) switch
    {
        (0, _) when survey.Count(HomeStatus.NoFlexibleLoad) == 0 =>
            "The data is not enough to tell whether any load can be shed.",
        (0, 1) => "No electric heating or cooling was found in this home.",
        (0, var all) => $"No electric heating or cooling was found in these {all:N0} homes.",
        (_, 1) => "Electric heating or cooling was found in this home.",
        var (found, all) => $"Electric heating or cooling was found in {found:N0} of {all:N0} homes.",
    };

    /// <summary>Where the headline's temperature and hour come from.</summary>
    public static string Context(Assessment assessment, Potential potential)
    {
        var request = assessment.Request;
        var zone = assessment.Survey.Zone;
        var least = potential.ByHour.MinBy(forecast => forecast.ReductionKw.Mean)!;
        var most = potential.ByHour.MaxBy(forecast => forecast.ReductionKw.Mean)!;
        string At(Forecast forecast) => $"{Kw(forecast.ReductionKw.Mean)} at {Clock(forecast.Window.Start, zone)}";
        var weather = request.TemperatureC is not null ? ""
            : potential.IsCooling ? "One hour in ten of the data was hotter. "
            : "One hour in ten of the data was colder. ";
        var shortened = request.Duration is null && potential.Headline.Window.Duration < Potential.UsualPause
            ? $"Most of the load cannot pause for {Length(Potential.UsualPause)}, so a shorter pause is shown. "
            : "";
        return shortened + weather + (
            most.Homes.Included == 0 ? "A shorter pause or a higher flexibility level may be possible."
            : Kw(least.ReductionKw.Mean) == Kw(most.ReductionKw.Mean) ? "The reduction is the same at every hour."
            : request.Hour is null ? $"This is the best time of day; the weakest gives {At(least)}."
            : $"Over the day the reduction ranges from {At(least)} to {At(most)}.") + Recognised(assessment.Survey);
    }

    /// <summary>What was found about the meters and their locks, since the headline rests on both.</summary>
    private static string Recognised(HomeSurvey survey)
    {
        var homes = survey.Models.Where(model => model.Status == HomeStatus.Identified).ToList();
        var appliances = homes.Count(model => model.MeterCovers == MeterCovers.Appliance);
        string Among(int count, string what) => count == 0 ? "" : $" In {count:N0} of {Count(homes.Count, "home")}, {what}.";
        return Among(appliances, "the meter is taken to cover only the appliance")
            + Among(homes.Count(model => model.Locks?.Text is not null), "standing locks limit the pauses");
    }

    /// <summary>Why homes do not take part.</summary>
    public static string LeftOut(HomeCounts homes)
    {
        (int Count, string Why)[] reasons =
            [(homes.NotIdentified, "not identified"), (homes.OverLimit, "cannot pause this long"),
                (homes.Unavailable, "unavailable")];
        var given = string.Join(
            ", ", reasons.Where(reason => reason.Count > 0).Select(reason => $"{reason.Count:N0} {reason.Why}"));
        return given == "" ? "None is left out" : given;
    }

    /// <summary>What a reader must know before relying on the headline.</summary>
    public static IEnumerable<string> Cautions(Potential potential)
    {
        var forecast = potential.Headline;
        var homes = potential.Headline.Homes;
        if (homes.Extrapolated > 0)
        {
            yield return $"This extrapolates: {Celsius(forecast.TemperatureC)} is outside the range seen in the readings of "
                + $"{homes.Extrapolated:N0} of {Count(homes.Included, "home")}.";
        }

        foreach (var (home, kw) in potential.OutliersKw)
        {
            yield return $"Meter {home} is left out of these figures: its load of {Kw(kw)} is far beyond a home's. "
                + "Check its unit and what it supplies.";
        }

        // A tenth of the load and ten times its due: small enough for a home, but the answer leans on it.
        var loads = potential.Shares
            .Where(pair => pair.Value.LongestBlock >= forecast.Window.Duration && !potential.OutliersKw.ContainsKey(pair.Key))
            .Select(pair => (Home: pair.Key, Kw: pair.Value.ExpectedKw)).DefaultIfEmpty().ToList();
        var largest = loads.MaxBy(load => load.Kw);
        var share = largest.Kw / loads.Sum(load => load.Kw);
        if (share > Math.Max(0.1, 10.0 / loads.Count))
        {
            yield return $"Home {largest.Home} alone has {Percent(share)} of the load that can pause "
                + $"({Kw(largest.Kw)}). Check its meter.";
        }
    }
}
