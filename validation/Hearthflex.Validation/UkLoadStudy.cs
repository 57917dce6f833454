using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>Modulating heat pumps' load two weeks ahead, from their own meters and from meters that hold more.</summary>
internal static class UkLoadStudy
{
    private const string OwnMeter = "heat pump", Constant = "whole house", Households = "with households";

    private static readonly Duration Ahead = Duration.FromDays(14);

    public static void Winter(string data) => Run(data, "winter", new(2024, 1, 1), new(2024, 2, 1), new(2024, 3, 1));

    public static void Autumn(string data) => Run(data, "autumn", new LocalDate(2024, 11, 7));

    /// <summary>The rule was fixed before any result was seen.</summary>
    private static bool IsHeldOut(string home) => (home[^1] - '0') % 2 == 1;

    private static void Run(string data, string season, params LocalDate[] origins)
    {
        Dictionary<string, TimeSeries> Read(string name) =>
            Trial.ReadMeter(Path.Combine(data, "uk-modulating", $"{name}-{season}.csv.gz"), MeterUnit.Kwh)
                .ToDictionary(meter => meter.Home, meter => meter.Kw);
        var truth = Read("heat-pump");
        (string Name, Dictionary<string, TimeSeries> Kw)[] meters =
            [(OwnMeter, truth), (Constant, Read("whole-house")), (Households, SwissHouseholds.AddedTo(truth, data))];
        (string Name, Func<string, bool> Has)[] parts =
            [("development", home => !IsHeldOut(home)), ("held out", IsHeldOut), ("all", _ => true)];

        List<string> errors = [], intervals = [];
        foreach (var (meter, kw) in meters)
        {
            var all = Array.ConvertAll(origins, origin => Test(data, kw, truth, origin, meter != OwnMeter));
            foreach (var (part, has) in parts)
            {
                var tests = Array.ConvertAll(all, homes => homes.FindAll(home => has(home.Home.Model.Home)));
                var homes = tests.SelectMany(test => test).ToList();
                errors.Add($"{meter} | {part}, {tests.Max(test => test.Count)} | "
                    + $"{LoadTest.Share(homes.Select(home => home.Home.Model.MeterCovers == MeterCovers.Appliance))} | "
                    + $"{Figures(tests, home => home.ModelKw)} | {Figures(tests, home => home.ReferenceKw)}");
                intervals.Add($"{meter} | {part} | {LoadTest.Share(homes.Select(home => home.IsLevelInside))} | "
                    + $"{LoadTest.Share(homes.SelectMany(home => LoadTest.Inside([home])))} | "
                    + LoadTest.Share(tests.SelectMany(LoadTest.Inside)));
            }

            Detail($"Home ({meter}) | From | True kW | Ours | Reference | Level error | Full output, kW | Reason",
                all.SelectMany(homes => homes).Select(home =>
                    $"{home.Home.Model.Home} | {home.Start} | {home.Mean(home.TrueKw):F2} | "
                    + $"{Percent(home.Error(home.ModelKw))} | {Percent(home.Error(home.ReferenceKw))} | "
                    + $"{home.Home.Model.Quality?.LevelError:F2} | "
                    + $"{home.Home.Model.RunningKw?.Mean:F2} | {home.Home.Model.Reason}"));
        }

        Console.WriteLine($"Measured heat pumps. Fitted up to {string.Join(", ", origins.Select(day => $"{day:d MMMM yyyy}"))}; "
            + "the next 14 days predicted from the weather."
            + (origins.Length > 1 ? " Errors are means over these fits.\n" : "\n"));
        Table(
            "Meter | Homes | Taken for the appliance's | Median home | Total | Fleet's median hour | "
            + "Reference: home | total | hour",
            errors);
        Table("Meter | Homes | Inside p10–p90: a home's 14 days | a home's hour | the fleet's hour", intervals);
    }

    private static string Figures(List<LoadTest>[] tests, Func<LoadTest, double[]> kw)
    {
        var errors = Array.ConvertAll(tests, homes => LoadTest.Errors(homes, kw));
        return $"{Percent(errors.Average(one => one.MedianHome))} | {Percent(errors.Average(one => Math.Abs(one.Total)))} | "
            + Percent(errors.Average(one => one.MedianHour));
    }

    private static List<LoadTest> Test(
        string data, Dictionary<string, TimeSeries> meters, Dictionary<string, TimeSeries> truth, LocalDate origin,
        bool hasHousehold)
    {
        var start = origin.AtStartOfDayInZone(DateTimeZone.Utc).ToInstant();
        var past = meters.Where(meter => meter.Value.Start < start)
            .ToDictionary(meter => meter.Key, meter => meter.Value.Slice(new Interval(null, start)));
        using var trial = new Trial("Europe/London");
        past.ToList().ForEach(meter => trial.AddMeter(meter.Key, meter.Value));
        trial.AddWeather(Path.Combine(data, "uk-modulating", "weather.csv.gz"));
        var climate = trial.ObservedClimate();

        // A percentage needs half of the hours measured, and a heat pump that ran.
        return [.. trial.Fit(IdentificationMethod.Auto)
            .Select(model => LoadTest.Of(
                model, climate, new Interval(start, start + Ahead), truth[model.Home].Mean,
                WeightedRegression.Fit(past[model.Home], climate, hasHousehold)))
            .Where(home => home.TrueKw.Count(double.IsFinite) > home.TrueKw.Length / 2 && home.Mean(home.TrueKw) > 0.05)];
    }
}
