using Hearthflex.Identification;
using Hearthflex.Series;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>On/off heat pumps' load three weeks ahead, against their sub-meters.</summary>
internal static class SubmeteredStudy
{
    private const string Zone = "Europe/Zurich";

    private static readonly LocalDate February = new(2020, 2, 15), March = new(2020, 3, 1);

    public static void Run(string data)
    {
        var homes = SubmeteredHome.All(data);
        List<LoadTest> Own(LocalDate day, IdentificationMethod method = IdentificationMethod.Auto) =>
            [.. homes.SelectMany(home => Test(home, [home.MeterKw], day, method))];
        (string Name, List<LoadTest> Tests)[] rows =
        [
            ("1 March", Own(March)),
            ("1 March, `paper`", Own(March, IdentificationMethod.Paper)),
            ("15 February", Own(February)),
            ("1 March, the heat pump's own meter", [.. homes.SelectMany(home => Test(home, [home.HeatPumpKw], March))]),
            ("1 March, composed with the other households",
                [.. homes.SelectMany(home => Test(home, Composed(home, homes), March))]),
        ];

        Console.WriteLine("Measured. Fitted up to a day of 2020; the next 21 days predicted from the weather.\n");
        Table(
            "Fit | Meters | Median home | Total | Reference: home | total | "
            + "Inside p10–p90: a home's 21 days | a home's hour | the fleet's hour",
            ["target | | ≤ 13 % | ≤ 10 % | | | 70–90 % | 70–90 % | 70–90 %",
                .. rows.Select(row => Row(row.Name, row.Tests))]);
        Detail("Fit | Home | True kW | Error | Level error | Reason", rows.SelectMany(row => row.Tests.Select(home =>
            $"{row.Name} | {home.Home.Model.Home} | {home.Mean(home.TrueKw):F2} | {Percent(home.Error(home.ModelKw))} | "
            + $"{home.Home.Model.Quality?.LevelError:F2} | {home.Home.Model.Reason}")));
    }

    private static string Row(string name, List<LoadTest> tests)
    {
        var (ours, plain) = (LoadTest.Errors(tests, home => home.ModelKw), LoadTest.Errors(tests, home => home.ReferenceKw));

        // The paper gives no intervals, and copies of one heat pump make no fleet.
        var isPaper = tests[0].Home.Model.Method == IdentificationMethod.Paper;
        var isFleet = tests.DistinctBy(home => home.Mean(home.TrueKw)).Count() == tests.Count;
        var intervals = isPaper ? "– | – | –"
            : $"{LoadTest.Share(tests.Select(home => home.IsLevelInside))} | "
            + $"{LoadTest.Share(tests.SelectMany(home => LoadTest.Inside([home])))} | "
            + (isFleet ? LoadTest.Share(LoadTest.Inside(tests)) : "–");
        return $"{name} | {tests.Count} | {Percent(ours.MedianHome)} | {Error(1 + ours.Total, 1)} | "
            + $"{Percent(plain.MedianHome)} | {Error(1 + plain.Total, 1)} | {intervals}";
    }

    /// <summary>The home's heat pump with each other household of the same days.</summary>
    private static List<TimeSeries> Composed(SubmeteredHome home, List<SubmeteredHome> homes)
    {
        var kw = home.HeatPumpKw;
        return [.. homes.Where(other => other != home && other.IsUsualHousehold)
            .Select(other => other.HouseholdKw.Resample(kw.Start, kw.Step, kw.Count).Values.ToArray())
            .Select(otherKw => new TimeSeries(kw.Start, kw.Step, otherKw.Select((value, i) => value + kw[i]).ToArray()))];
    }

    private static List<LoadTest> Test(
        SubmeteredHome home, List<TimeSeries> meters, LocalDate day, IdentificationMethod method = IdentificationMethod.Auto)
    {
        var start = DateTimeZoneProviders.Tzdb[Zone].AtStartOfDay(day).ToInstant();
        var past = meters.Index().ToDictionary(kw => $"{home.Id}-{kw.Index}", kw => kw.Item.Slice(new Interval(null, start)));
        using var trial = new Trial(Zone);
        past.ToList().ForEach(meter => trial.AddMeter(meter.Key, meter.Value));
        trial.AddWeather(home.WeatherFile);
        var climate = trial.ObservedClimate();
        return [.. trial.Fit(method).Select(model => LoadTest.Of(
            model, climate, new Interval(start, start + Duration.FromDays(21)), home.HeatPumpKw.Mean,
            WeightedRegression.Fit(past[model.Home], climate, hasHousehold: meters[0] != home.HeatPumpKw)))];
    }
}
