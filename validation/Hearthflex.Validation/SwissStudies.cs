using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class SwissStudies
{
    private const string Zone = "Europe/Zurich";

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
