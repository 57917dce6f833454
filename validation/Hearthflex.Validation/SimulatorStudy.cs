using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>The same figures of measured homes, and of simulated ones in the same weather and under the same locks.</summary>
internal static class SimulatorStudy
{
    private const int Homes = 192;
    private static readonly Duration Hour = Duration.FromHours(1), Day = Duration.FromDays(1);
    private static readonly Site Britain =
        new() { Latitude = 51.5, Longitude = -1, Zone = DateTimeZoneProviders.Tzdb["Europe/London"] };
    private static readonly Site Switzerland = new() { Latitude = 47.3, Zone = DateTimeZoneProviders.Tzdb["Europe/Zurich"] };

    public static void Run(string data)
    {
        Modulating(Path.Combine(data, "uk-modulating"));
        Table("After a two-hour lock | Homes | First half hour | First hour | Two hours",
            [.. Submetered(Path.Combine(data, "swiss-submetered")), .. LockGroups(Path.Combine(data, "swiss-537"))]);
    }

    private static void Modulating(string folder)
    {
        (string Name, Interval Span)[] seasons = [("winter", Days(2023, 12, 1, 91)), ("autumn", Days(2024, 10, 16, 35))];
        var mix = FleetMix.Only(HomeKind.ModulatingHeatPump) with { WetShare = 1, DesignOutdoorC = -3 };
        var columns = seasons.SelectMany(season =>
        {
            var outdoorC = Column(Path.Combine(folder, "weather.csv.gz"), Hour, season.Span);
            var measured = Trial.ReadMeter(Path.Combine(folder, $"heat-pump-{season.Name}.csv.gz"), MeterUnit.Kwh)
                .Select(meter => meter.Kw.Slice(season.Span));
            return new[] { measured, Simulate(mix, outdoorC, Britain, Hour).Select(PlantKw) }
                .Select(homes => homes.Where(RanForTenDays).Select(kw => Traits(kw, outdoorC)).ToList());
        }).ToList();

        string[] traits =
        [
            "Hours at rest, below a tenth of the mean load", "Highest hundredth of hours, over the mean",
            "Change from hour to hour, of the mean", "Spread of the mean day's hours, of the mean",
            "Rise in a day's load with each kelvin of cold", "Scatter of days around that line, of the mean",
        ];
        Console.WriteLine("Modulating heat pumps on their own meter, by the hour: the median home, and the middle half.\n");
        Table("Trait | Measured, winter | Simulated | Measured, autumn | Simulated", traits.Select((trait, i) =>
            $"{trait} | {string.Join(" | ", columns.Select(homes => Quartiles([.. homes.Select(home => 100 * home[i])])))}"));

        static bool RanForTenDays(TimeSeries kw) => kw.Values.ToArray().Count(value => value > 0.1) > 10 * 24;
        static string Quartiles(double[] values) =>
            $"{values.Median():F0} % ({values.LowerQuartile():F0}–{values.UpperQuartile():F0})";
    }

    private static double[] Traits(TimeSeries kw, TimeSeries outdoorC)
    {
        var all = Enumerable.Range(0, kw.Count).Where(i => !float.IsNaN(kw[i])).ToList();
        var mean = all.Average(i => kw[i]);
        var days = all.GroupBy(i => kw.TimeAt(i).FloorTo(Day)).Where(day => day.Count() == 24)
            .Select(day => (C: outdoorC.Mean(new Interval(day.Key, day.Key + Day)), Load: (double)day.Average(i => kw[i]) / mean))
            .ToList();
        var (level, slope) = Fit.Line([.. days.Select(day => day.C)], [.. days.Select(day => day.Load)]);
        return
        [
            all.Average(i => kw[i] < 0.1 * mean ? 1 : 0),
            all.Select(i => (double)kw[i]).Quantile(0.99) / mean,
            all.Skip(1).Select(i => Math.Abs(kw[i] - kw[i - 1])).Where(float.IsFinite).Average() / mean,
            all.GroupBy(i => kw.TimeAt(i).InUtc().Hour).Select(hour => (double)hour.Average(i => kw[i]))
                .StandardDeviation() / mean,
            -slope,
            days.Select(day => day.Load - level - slope * day.C).StandardDeviation(),
        ];
    }

    private static IEnumerable<string> Submetered(string folder)
    {
        var winter = Days(2019, 12, 1, 91);
        var locks = LockPeriod.Parse("08:00-10:00;19:00-21:00")!;
        var homes = Directory.GetDirectories(folder).Order(StringComparer.Ordinal)
            .Select(home => (Folder: home, Kw: Column(Path.Combine(home, "truth.csv.gz"), Hour / 4, winter))).ToList();
        var outdoorC = Column(Path.Combine(homes[0].Folder, "weather.csv.gz"), Hour, winter);
        var simulated = Simulate(Swiss(locks), outdoorC, Switzerland, Hour / 4).Select(PlantKw).ToList();
        foreach (var period in locks)
        {
            var windows = period.Around(winter, Switzerland.Zone).ToList();
            var locked = homes.Select(home => home.Kw)
                .Where(kw => Mean([kw], windows, 0.25, 2) < 0.25 * Mean([kw], windows, -1, 0)).ToList();
            yield return Rebound($"Sub-metered, {period}: measured", locked, windows);
            yield return Rebound("Simulated", simulated, windows);
        }
    }

    private static IEnumerable<string> LockGroups(string folder)
    {
        var span = Days(2018, 11, 20, 26);
        var meters = Trial.ReadMeter(Path.Combine(folder, "meter.csv.gz"), MeterUnit.Kwh)
            .ToDictionary(meter => meter.Home, meter => meter.Kw);
        var outdoorC = Column(Path.Combine(folder, "weather.csv"), Hour, span);
        var locked = Trial.Rows(Path.Combine(folder, "truth-locks.csv")).Where(row => row[2] != "");
        foreach (var group in locked.GroupBy(row => row[1]).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            var locks = LockPeriod.Parse(group.First()[2])!;
            var evening = locks.First(period => period.From.Hour >= 15);
            var windows = evening.Around(span, Switzerland.Zone).ToList();
            var measured = group.Select(row => meters[row[0]].Slice(span)).ToList();
            var simulated = Simulate(Swiss(locks), outdoorC, Switzerland, Hour / 4).Select(PlantKw).ToList();
            yield return Rebound($"Whole house, {evening}: measured, group {group.Key}", measured, windows);
            yield return Rebound("Simulated", simulated, windows);
        }
    }

    /// <summary>Without the lock, the load at its end would be higher by the step down at its start.</summary>
    private static string Rebound(string name, List<TimeSeries> homes, List<Interval> locks)
    {
        var reduction = Mean(homes, locks, -0.5, 0) - Mean(homes, locks, 0.25, 0.75);
        string Excess(double hours) =>
            $"{100 * ((Mean(homes, locks, 2, 2 + hours) - Mean(homes, locks, 1, 2)) / reduction - 1):F0} %";
        return $"{name} | {homes.Count} | {Excess(0.5)} | {Excess(1)} | {Excess(2)}";
    }

    private static double Mean(List<TimeSeries> homes, List<Interval> locks, double fromHours, double untilHours) => homes
        .Select(kw => locks.Select(each => kw.Mean(new Interval(each.Start + Hour * fromHours, each.Start + Hour * untilHours)))
            .Where(double.IsFinite).Mean())
        .Where(double.IsFinite).Mean();

    /// <summary>Swiss heat pumps heat water, and the sub-metered ones are mostly on/off machines.</summary>
    private static FleetMix Swiss(LockPeriod[] locks) => FleetMix.Only(HomeKind.OnOffHeatPump) with
    {
        OnOffHeatPumps = 0.8,
        ModulatingHeatPumps = 0.2,
        WetShare = 1,
        LockShare = 1,
        LockGroups = [locks],
    };

    private static IEnumerable<HomeHistory> Simulate(FleetMix mix, TimeSeries outdoorC, Site site, Duration step) =>
        new Simulator(new Fleet(Seed: 1, Homes) { Mix = mix }, new Weather(outdoorC), site)
            .Run(new Recording { Step = step, Truth = true, GapsPerDay = 0 });

    private static TimeSeries PlantKw(HomeHistory home) => TimeSeries.Of(home.MeterKw.Start, home.MeterKw.Step,
        Enumerable.Range(0, home.MeterKw.Count).Select(i => (double)home.Truth!.HeatingKw[i] + home.Truth.HotWaterKw[i]));

    /// <summary>The first values of a file whose first column is the time.</summary>
    private static TimeSeries Column(string file, Duration step, Interval span)
    {
        var values = Trial.Rows(file).ToLookup(row => Trial.Time(row[0]), row => Trial.Number(row[1]));
        return TimeSeries.Of(span.Start, step, Enumerable.Range(0, (int)(span.Duration / step))
            .Select(i => values[span.Start + step * i].DefaultIfEmpty(double.NaN).First()));
    }

    private static Interval Days(int year, int month, int day, int count) =>
        new(Instant.FromUtc(year, month, day, 0, 0), Instant.FromUtc(year, month, day, 0, 0) + Day * count);
}
