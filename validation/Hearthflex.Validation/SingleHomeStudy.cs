using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class SingleHomeStudy
{
    private const double HeatingBelowC = 12, CoolingAboveC = 20;
    private static readonly Duration Week = Duration.FromDays(7);

    public static void Run(string data)
    {
        Console.WriteLine(
            "Measured. Fitted on odd weeks, counted from the first reading; error of the mean load of all sub-meters in even weeks. "
            + $"Heating days have a mean below {HeatingBelowC} °C, cooling days above {CoolingAboveC} °C.\n");
        Table("Home | Season | Hours | True kW | Target | auto | paper", [.. Rows(
            data, "indiana-single-speed"), .. Rows(data, "purdue-modulating")]);
    }

    private static List<string> Rows(string data, string name)
    {
        using var trial = new Trial("America/Indiana/Indianapolis");
        var (home, kw, _) = Trial.ReadMeter(Path.Combine(data, name, "meter.csv.gz"))[0];
        var evenWeeks = Enumerable.Range(0, (int)(kw.Span.Duration / Week / 2) + 1)
            .Select(i => new Interval(kw.Start + Week * (2 * i + 1), kw.Start + Week * (2 * i + 2))).ToList();
        trial.AddMeter(home, kw.Without(evenWeeks));
        trial.AddWeather(Path.Combine(data, name, "weather.csv.gz"));

        var climate = trial.ObservedClimate();
        var days = Trial.HourlyTruth(Path.Combine(data, name, "truth.csv.gz"), 12)
            .Where(hour => evenWeeks.Exists(week => week.Contains(hour.Key)) && climate.At(hour.Key).IsKnown)
            .GroupBy(hour => hour.Key.InZone(climate.Zone).Date)
            .Select(day => (MeanC: day.Average(hour => climate.At(hour.Key).TemperatureC), Hours: day)).ToList();
        (string Name, List<KeyValuePair<Instant, double>> Hours)[] seasons =
        [
            ("heating", [.. days.Where(day => day.MeanC < HeatingBelowC).SelectMany(day => day.Hours)]),
            ("cooling", [.. days.Where(day => day.MeanC > CoolingAboveC).SelectMany(day => day.Hours)]),
        ];
        var loads = Array.ConvertAll(Trial.Methods, method =>
        {
            var model = trial.Fit(method)[0];
            Detail("Home | Method | Running kW | Reason", [$"{name} | {method} | {model.RunningKw?.Mean:F2} | {model.Reason}"]);
            return Array.ConvertAll(seasons, season => trial.MeanLoad(season.Hours));
        });
        return [.. seasons.Select((season, i) => $"{name} | {season.Name} | {season.Hours.Count} | {loads[0][i].Truth:F2} | ≤ 15 % | "
            + string.Join(" | ", loads.Select(load => Error(load[i].Value, load[i].Truth))))];
    }
}
