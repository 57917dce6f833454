using Hearthflex.Formats.Tables;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Verification;
using MathNet.Numerics.Statistics;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class VerifyStudies
{
    private const string TruthHeader =
        "Baseline | Median error of the reduction | Bias | Truth inside p10–p90 | Median error of the rebound peak | Bias";
    private static readonly Duration Hour = Duration.FromHours(1);

    public static void Placebos(string data)
    {
        const int Events = 200;
        var homes = Homes.Read(Path.Combine(data, "swiss-537"), "weather.csv", "Europe/Zurich", MeterUnit.Kwh);
        var random = new Random(1);
        var events = Enumerable.Range(0, Events).Select(i =>
        {
            var day = new LocalDate(2018, 11, 26).PlusDays(7 * random.Next(3) + random.Next(5));
            var start = day.At(new LocalTime(random.Next(6, 20), 0)).InZoneStrictly(homes.Climate.Zone).ToInstant();
            return Event($"p{i}", new Interval(start, start + Hour), homes.Draw(random, 200));
        }).ToList();
        var results = events.AsParallel().AsOrdered().Select(placebo => homes.Verify(placebo, [])
            .Append(("auto, no control group",
                Verifier.Verify(homes.Panel(placebo with { ControlHomes = [] }, []), homes.Climate, BaselineKind.Auto)))
            .ToList()).ToList();

        Console.WriteLine(
            $"Measured. {Events} one-hour placebo events of 200 random homes, "
            + "on weekdays from 06 to 20 h, 26 November to 14 December.\n");
        Table("Baseline | Median error of the baseline | Bias | Zero inside p10–p90", results.SelectMany(row => row)
            .GroupBy(row => row.Item1, row => row.Item2).Select(kind =>
            {
                var pairs = kind.Select(one => (one.BaselineKw.Mean, one.MeasuredCurveKw.Mean(one.Event.Window))).ToList();
                return $"{kind.Key} | {MedianError(pairs)} | {Bias(pairs)} | {Percent(kind.Average(one => Holds(one.ReductionKw, 0)))}";
            }).Prepend("target for auto | ≤ 3.5 %; with no control group ≤ 6 % | within 1 % | 72–88 %"));
    }

    public static void GridLab(string data)
    {
        var folder = Path.Combine(data, "gridlabd-heating");
        var homes = Homes.Read(folder, "weather.csv", "UTC", MeterUnit.Kw);
        var events = ReadEvents(folder);
        var large = Trial.Rows(Path.Combine(folder, "truth-events.csv")).Where(row => Trial.Number(row[3]) >= 150)
            .Select(row => (events.Single(one => one.Id == row[0]), Trial.Number(row[3]), Trial.Number(row[4]))).ToList();
        Console.WriteLine(
            $"Simulated by GridLAB-D. The {large.Count} events of 150 kW or more; 200 homes treated and 100 as control.\n");
        Table(TruthHeader, Score(homes, events, large).Prepend("target for auto | ≤ 10 % | | | |"));
    }

    public static void Simulated()
    {
        const int QuietDays = 28, Events = 40;
        var start = Instant.FromUtc(2025, 1, 1, 0, 0);
        var simulator = new Simulator(
            new Fleet(11, 1000), new WeatherMaker(11), new Interval(start, start + Duration.FromDays(QuietDays + Events + 1)));
        var random = new Random(11);
        string[] ids = [.. simulator.Fleet.Homes.Select(home => home.Id)];
        var events = Enumerable.Range(0, Events).Select(day =>
        {
            var from = start + Hour * (24 * (QuietDays + day) + random.Next(6, 21));
            random.Shuffle(ids);
            return Event($"e{day}", new Interval(from, from + Hour), ids[..800]);
        }).ToList();
        var meters = simulator.Run(new Recording { Step = Duration.FromMinutes(5) }, events.SelectMany(one => one.Commands));
        var homes = new Homes(
            meters.ToDictionary(home => home.Home.Id, home => home.Meter.Kw), new Climate(simulator.Weather, DateTimeZone.Utc));
        Console.WriteLine(
            $"Simulated by Hearthflex. {Events} daily one-hour events after {QuietDays} quiet days; "
            + "800 homes treated and 200 as control.\n");
        Table(TruthHeader, Score(
            homes, events, [.. simulator.PlayInSequence(events).Select(one => (one.Event, one.ReductionKw, one.ReboundPeakKw()))]));
    }

    public static void London(string data)
    {
        var folder = Path.Combine(data, "london-price-trial");
        var homes = Homes.Read(folder, "weather.csv.gz", "Europe/London", null);
        var events = ReadEvents(folder);
        var results = events.AsParallel().AsOrdered().Select(one => homes.Verify(one, events)).ToList();

        // Events are taken as independent draws: the interval is that of a ratio of their sums.
        static string Effect(IEnumerable<Verified> all, Direction direction)
        {
            var kwh = all.Where(one => one.Event.Direction == direction).Select(one => (
                Change: -one.ReductionKw.Mean * one.Event.Window.Duration.TotalHours,
                Baseline: one.BaselineKw.Mean * one.Event.Window.Duration.TotalHours)).ToList();
            var total = kwh.Sum(one => one.Baseline);
            var mean = kwh.Sum(one => one.Change) / total;
            var effect = Estimate.Normal(
                100 * mean, 100 * Math.Sqrt(kwh.Sum(one => Math.Pow(one.Change - mean * one.Baseline, 2))) / total);
            return $"{kwh.Count} | {effect.Mean:+0.0;-0.0} % ({effect.P10:+0.0;-0.0} to {effect.P90:+0.0;-0.0})";
        }

        Console.WriteLine(
            "Measured. The change of energy over all events, with p10 to p90. One mean series and no control group.\n");
        Table("Baseline | High-price events | Effect | Low-price events | Effect", results.SelectMany(row => row)
            .GroupBy(row => row.Name, row => row.Result)
            .Select(kind => $"{kind.Key} | {Effect(kind, Direction.Decrease)} | {Effect(kind, Direction.Increase)}"));
    }

    public static void Holidays(string data)
    {
        var folder = Path.Combine(data, "london-price-trial");
        var homes = Homes.Read(folder, "weather.csv.gz", "Europe/London", null);
        var events = ReadEvents(folder);

        // England's bank holidays of 2013, but for New Year's Day, which has no history.
        HashSet<LocalDate> holidays =
        [
            new(2013, 3, 29), new(2013, 4, 1), new(2013, 5, 6), new(2013, 5, 27), new(2013, 8, 26), new(2013, 12, 25),
            new(2013, 12, 26),
        ];
        var placebos = holidays.SelectMany(day => Enumerable.Range(3, 7).Select(i => day.At(new LocalTime(2 * i, 0))))
            .Select(time => time.InZoneLeniently(homes.Climate.Zone).ToInstant())
            .Select(start => Event("placebo", new Interval(start, start + Duration.FromHours(2)), homes.Meters.Keys))
            .Where(placebo => !events.Exists(real => BaselineGrid.Reach(real).Overlaps(placebo.Window))).ToList();
        string Missed(BaselineKind kind, HashSet<LocalDate>? known) => Percent(placebos
            .Select(placebo => Verifier.Verify(
                placebo, events, [], (home, _) => homes.Meters[home], homes.Climate, homes.Climate.Zone, kind, known))
            .Average(result => Math.Abs(result.ReductionKw.Mean / result.BaselineKw.Mean)));

        Console.WriteLine(
            $"Measured. {placebos.Count} placebo events of two hours on bank holidays; the mean error of the baseline.\n");
        Table("Baseline | Holidays unknown | Holidays imported", ((string[])["auto", "10-in-10", "regression"])
            .Select(BaselineKind.Parse).Select(kind => $"{kind.Name} | {Missed(kind, null)} | {Missed(kind, holidays)}"));
    }

    private static IEnumerable<string> Score(
        Homes homes, List<FlexEvent> events, List<(FlexEvent Event, double ReductionKw, double PeakKw)> truths) =>
        truths.AsParallel().AsOrdered()
            .Select(truth => homes.Verify(truth.Event, events).Select(one => (one.Name, one.Result, Truth: truth)))
            .ToList().SelectMany(row => row).GroupBy(row => row.Name).Select(kind =>
            {
                var reductions = kind.Select(one => (one.Result.ReductionKw.Mean, one.Truth.ReductionKw)).ToList();
                var peaks = kind.Select(one => (one.Result.ReboundPeakKw.Mean, one.Truth.PeakKw)).ToList();
                var inside = kind.Average(one => Holds(one.Result.ReductionKw, one.Truth.ReductionKw));
                return $"{kind.Key} | {MedianError(reductions)} | {Bias(reductions)} | "
                    + $"{Percent(inside)} | {MedianError(peaks)} | {Bias(peaks)}";
            });

    private static string Bias(List<(double Value, double Truth)> pairs) =>
        Error(pairs.Select(pair => pair.Value).Mean(), pairs.Select(pair => pair.Truth).Mean());

    private static int Holds(Estimate estimate, double truth) => estimate.P10 <= truth && truth <= estimate.P90 ? 1 : 0;

    private static FlexEvent Event(string id, Interval window, IEnumerable<string> homes) =>
        new(id, window, [.. homes.Select(home => new Command(home, CommandAction.Block, window.Start, window.End))], null,
            EventStatus.Imported);

    private static List<FlexEvent> ReadEvents(string folder) =>
    [
        .. Trial.Rows(Path.Combine(folder, "events.csv")).GroupBy(row => row[0]).Select(rows =>
            Event(rows.Key, new Interval(Trial.Time(rows.First()[2]), Trial.Time(rows.First()[3])), rows.Select(row => row[1]))
                with { Direction = rows.Key.StartsWith("low", StringComparison.Ordinal) ? Direction.Increase : Direction.Decrease }),
    ];

    private sealed record Homes(Dictionary<string, TimeSeries> Meters, Climate Climate)
    {
        public static Homes Read(string folder, string weather, string zone, MeterUnit? unit)
        {
            var meters = Trial.ReadMeter(Path.Combine(folder, "meter.csv.gz"), unit);
            using var trial = new Trial(zone);
            trial.AddMeter(meters[0].Home, meters[0].Kw);
            trial.AddWeather(Path.Combine(folder, weather));
            return new Homes(meters.ToDictionary(meter => meter.Home, meter => meter.Kw), trial.ObservedClimate());
        }

        public string[] Draw(Random random, int count)
        {
            string[] ids = [.. Meters.Keys.Order(StringComparer.Ordinal)];
            random.Shuffle(ids);
            return ids[..count];
        }

        public Panel Panel(FlexEvent flexEvent, List<FlexEvent> events) =>
            new(flexEvent, events, Meters.Keys, (home, _) => Meters[home], Climate.Zone);

        /// <summary>With every baseline that the event allows.</summary>
        public List<(string Name, Verified Result)> Verify(FlexEvent flexEvent, List<FlexEvent> events)
        {
            var panel = Panel(flexEvent, events);
            var results = new List<(string, Verified)>();
            foreach (var kind in BaselineKind.All.Where(kind => !kind.NeedsControl || panel.ControlKw is not null))
            {
                results.Add((kind.Name, Verifier.Verify(panel, Climate, kind)));
            }

            return results;
        }
    }
}
