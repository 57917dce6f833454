using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class SwissStudies
{
    private const string Zone = "Europe/Zurich";

    public static void Submetered(string data)
    {
        var zone = DateTimeZoneProviders.Tzdb[Zone];
        var march = new Interval(zone.AtStartOfDay(new(2020, 3, 1)).ToInstant(), zone.AtStartOfDay(new(2020, 3, 22)).ToInstant());
        var homes = Directory.GetDirectories(Path.Combine(data, "swiss-submetered")).Order(StringComparer.Ordinal)
            .Select(folder =>
        {
            using var trial = new Trial(Zone);
            var meter = Trial.ReadMeter(Path.Combine(folder, "meter.csv.gz"))[0];
            trial.AddMeter(meter.Home, meter.Kw.Slice(new Interval(null, march.Start)));
            trial.AddWeather(Path.Combine(folder, "weather.csv.gz"));
            var climate = trial.ObservedClimate();
            var truthKw = Trial.HourlyTruth(Path.Combine(folder, "truth.csv.gz"), 4)
                .Where(hour => march.Contains(hour.Key) && climate.At(hour.Key).IsKnown)
                .Select(hour => KeyValuePair.Create(hour.Key, 4 * hour.Value)).ToList();
            return Array.ConvertAll(Trial.Methods, method => (Model: trial.Fit(method)[0], Load: trial.MeanLoad(truthKw)));
        }).ToList();

        string Both(Func<int, string> figure) => $"{figure(0)} | {figure(1)}";
        Console.WriteLine("Measured. Fitted up to 29 February 2020; 1 to 21 March predicted from the weather.\n");
        Table("Figure | Target | auto | paper",
        [
            $"Median error of a home's mean load | ≤ 15 % | {Both(i => MedianError(homes.Select(home => home[i].Load)))}",
            $"Error of the total | ≤ 10 % | "
            + $"{Both(i => Error(homes.Sum(home => home[i].Load.Value), homes.Sum(home => home[i].Load.Truth)))}",
        ]);
        Detail("Home | True kW | auto | paper | Reason (auto)", homes.Select(home =>
            $"{home[0].Model.Home} | {home[0].Load.Truth:F2} | "
            + $"{Both(i => Error(home[i].Load.Value, home[i].Load.Truth))} | {home[0].Model.Reason}"));
    }

    public static void Survey(string data)
    {
        var folder = Path.Combine(data, "swiss-537");
        using var trial = new Trial(Zone);
        Trial.ReadMeter(Path.Combine(folder, "meter.csv.gz"), MeterUnit.Kwh)
            .ForEach(meter => trial.AddMeter(meter.Home, meter.Kw));
        trial.AddWeather(Path.Combine(folder, "weather.csv"));
        var heating = Trial.Rows(Path.Combine(folder, "survey.csv"))
            .Where(row => row[2] != "NA").ToDictionary(row => row[0], row => row[2]);
        var homes = trial.Fit(IdentificationMethod.Auto).Zip(
            trial.Fit(IdentificationMethod.Paper),
            (auto, paper) => (Heating: heating.GetValueOrDefault(auto.Home, "not given"), Auto: auto, Paper: paper)).ToList();

        static string Share(IEnumerable<HomeModel> models) =>
            Percent(models.Average(model => model.Status == HomeStatus.Identified ? 1 : 0));
        Console.WriteLine("Measured. The share of homes identified.\n");
        Table("Heating in the survey | Homes | auto | paper", homes.GroupBy(home => home.Heating).Select(kind =>
            $"{kind.Key} | {kind.Count()} | {Share(kind.Select(home => home.Auto))} | {Share(kind.Select(home => home.Paper))}"));
        Detail("Home | Heating | Running kW | Reason (auto)", homes.Where(home => heating.ContainsKey(home.Auto.Home))
            .Select(home => $"{home.Auto.Home} | {home.Heating} | {home.Auto.RunningKw?.Mean:F2} | {home.Auto.Reason}"));
    }
}
