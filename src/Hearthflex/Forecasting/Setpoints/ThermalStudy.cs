using Hearthflex.Identification;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting.Setpoints;

/// <summary>The paper's CS-1, CS-2 and CS-3.</summary>
internal enum StudyCase
{
    Constant,
    Weekday,
    Weekend,
}

/// <summary>
/// One cell of the grid. Figure 6 is the <see cref="ShedResult.ShedDuration"/> of the four-hour cells, figure 7 the
/// <see cref="ShedResult.Power"/> from 9:00 to 23:00, and figures 8 to 10 the energies saved and the mean power.
/// </summary>
internal sealed record StudyRun(StudyCase Case, string Scenario, double ChangeK, int StartHour, int Hours, ShedResult Result);

/// <summary>The case studies of Kara et al. (2014), table 2, in which every home obeys at once.</summary>
internal static class ThermalStudy
{
    private const int FirstHour = 9, Steps = 14 * Telemetry.StepsPerHour;

    // The paper's constant case is 82 °F outdoors and 76 °F within. It has none for heating, so that one is ours.
    private const double WarmC = (82 - 32) / 1.8, CooledC = (76 - 32) / 1.8, ColdC = 5, HeatedC = 21;

    private static readonly (string Name, double ChangeK, int Hour)[] Scenarios =
        [("A", 2 / 1.8, 12), ("B", 2 / 1.8, 15), ("C", 4 / 1.8, 12), ("D", 4 / 1.8, 15)];

    /// <summary>
    /// All 48 cells. Each home heats or cools throughout, as it would at three in the afternoon of the weekday.
    /// </summary>
    /// <param name="weekday">The day whose weather goes with the weekday profiles; <paramref name="weekend"/> likewise.</param>
    public static IReadOnlyList<StudyRun> Run(
        IReadOnlyList<ThermalHome> homes, LocalDate weekday, LocalDate weekend, int seed = 0)
    {
        var zone = homes.Count > 0 ? homes[0].Climate.Zone : DateTimeZone.Utc;
        Instant Start(LocalDate day) => day.At(new LocalTime(FirstHour, 0)).InZoneLeniently(zone).ToInstant();
        List<StepWeather[]> Weather(LocalDate day, bool isWeekend)
        {
            var span = new Interval(Start(day), Start(day) + Telemetry.StepLength * Steps);
            var stations = ThermalShed.Weather(homes, span, span.Start, Steps)
                .ToDictionary(
                    pair => pair.Key, pair => Array.ConvertAll(pair.Value, step => step with { IsWeekend = isWeekend }));
            return [.. homes.Select(home => stations[home.Climate])];
        }

        var working = Weather(weekday, isWeekend: false);
        var resting = Weather(weekend, isWeekend: true);
        const int Afternoon = ShedScene.WarmUp + (15 - FirstHour) * Telemetry.StepsPerHour;
        var seasons = homes.Select((home, i) => ShedScene.SeasonOf(home.Model, working[i][Afternoon])).ToList();
        StepWeather[] Steady(double outdoorC) =>
            [.. Enumerable.Repeat(new StepWeather(outdoorC, 0, 0, false), ShedScene.WarmUp + Steps)];
        var warm = Steady(WarmC);
        var cold = Steady(ColdC);
        ShedScene Constant(ThermalSeason season)
        {
            var meanGain = season.Coefficients.Gain.Average();
            var even = season with { Coefficients = season.Coefficients with { Gain = [meanGain] } };
            return season.Season == Season.Cooling ? new(even, warm, CooledC) : new(even, cold, HeatedC);
        }

        return
        [
            .. Case(StudyCase.Constant, seasons.ConvertAll(Constant), Start(weekday), seed),
            .. Case(StudyCase.Weekday, [.. seasons.Zip(working, (season, weather) => new ShedScene(season, weather))],
                Start(weekday), seed),
            .. Case(StudyCase.Weekend, [.. seasons.Zip(resting, (season, weather) => new ShedScene(season, weather))],
                Start(weekend), seed),
        ];
    }

    private static IEnumerable<StudyRun> Case(StudyCase name, List<ShedScene> scenes, Instant start, int seed)
    {
        var cells = Scenarios.SelectMany(_ => Enumerable.Range(1, 4), (scenario, hours) => (Scenario: scenario, Hours: hours))
            .ToList();
        var requests = cells.ConvertAll(cell =>
        {
            var from = start + Duration.FromHours(cell.Scenario.Hour - FirstHour);
            return new ShedRequest(new Interval(from, from + Duration.FromHours(cell.Hours)), cell.Scenario.ChangeK)
            {
                Obedience = new Obedience(1, Duration.Zero),
                Seed = seed,
            };
        });
        var counts = new HomeCounts(scenes.Count, 0, 0, 0, 0, thermal: scenes.Count);
        double OutdoorC(double hour) =>
            scenes.Select(scene => scene.At((int)((hour - FirstHour) * Telemetry.StepsPerHour)).OutdoorC)
                .DefaultIfEmpty(double.NaN)
                .Average();
        return cells.Zip(ThermalShed.Play(scenes, requests, start, Steps), (cell, tally) => new StudyRun(
            name, cell.Scenario.Name, cell.Scenario.ChangeK, cell.Scenario.Hour, cell.Hours,
            tally.Result(counts, OutdoorC(cell.Scenario.Hour + cell.Hours / 2.0))));
    }
}
