using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Workflows.Modelling;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>
/// Standing locks on the 537 Swiss homes. Those with an even number were developed on, and the odd ones held out.
/// </summary>
internal static class LockStudies
{
    private const string ZoneId = "Europe/Zurich";
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb[ZoneId];
    private static readonly Duration Hour = Duration.FromHours(1), Quarter = Duration.FromMinutes(15);
    private static readonly Interval Span = new(Instant.FromUtc(2018, 11, 19, 23, 0), Instant.FromUtc(2018, 12, 16, 23, 0));

    private static readonly (string Name, Func<string, bool> Has)[] Sets =
    [
        ("developed on", id => id[^1] % 2 == 0),
        ("held out", id => id[^1] % 2 == 1),
        ("all", _ => true),
    ];

    public static void Finding(string data)
    {
        var homes = Read(data);
        using var trial = Load(data, homes.Select(home => (home.Id, home.Kw)));
        var found = trial.Fit(IdentificationMethod.Auto).ToDictionary(model => model.Home, model => model.Locks?.Periods ?? []);

        static bool Same(LockPeriod one, LockPeriod other) => Close(one.From, other.From) && Close(one.Until, other.Until);
        static bool Close(LocalTime one, LocalTime other) =>
            Math.Abs(Math.IEEERemainder(Period.Between(one, other).ToDuration().TotalMinutes, 1440)) <= 15;
        string Row(List<Labelled> some, Func<Labelled, IReadOnlyList<LockPeriod>> find)
        {
            var locked = some.Where(home => home.Locks?.Length > 0).Select(home => (Home: home, Found: find(home))).ToList();
            var free = some.FindAll(home => home.Locks is []);
            var evening = locked.Count(each => each.Found.Any(one => Same(one, each.Home.Evening)));
            var right = locked.Sum(each => each.Found.Count(one => each.Home.Locks!.Any(other => Same(one, other))));
            return $"{Percent(evening / (double)locked.Count)} of {locked.Count} | "
                + $"{Percent(free.Average(home => find(home).Count > 0 ? 1 : 0))} of {free.Count} | "
                + $"{Percent(right / (double)locked.Sum(each => each.Home.Locks!.Length))} | "
                + Percent(1 - right / (double)locked.Sum(each => each.Found.Count));
        }

        (string Name, Func<Labelled, IReadOnlyList<LockPeriod>> Find)[] methods =
        [
            ("auto", home => found.GetValueOrDefault(home.Id, [])),
            ("auto, each home alone", home => Identification.Locks.SharedLocks.Plain(home.Kw, Zone)),
            ("plain: under half the median", home => LowHours(home.Kw)),
        ];
        Console.WriteLine("Measured, 20 November to 16 December 2018. The true locks are model-labelled.\n");
        Table("Homes | Method | Evening lock found to 15 minutes | Homes without locks given one | All locks found | Locks "
            + "found that are none",
        [
            "target | | ≥ 85 % | ≤ 5 % | |",
            .. from set in Sets from method in methods
               select $"{set.Name} | {method.Name} | {Row(homes.FindAll(home => set.Has(home.Id)), method.Find)}",
        ]);
    }

    public static void Pauses(string data)
    {
        var homes = Read(data).FindAll(home => home.Locks?.Length > 0);
        static IEnumerable<Interval> Evenings(Labelled home) =>
            home.Evening.Around(Span, Zone).Where(each => Span.Contains(each.Start));
        using var trial = Load(data, homes.Select(home =>
            (home.Id, home.Kw.Without(Evenings(home).Select(each => new Interval(each.Start, each.End + Hour * 2))))));
        var models = trial.Fit(IdentificationMethod.Auto).ToDictionary(model => model.Home);
        var rows = new List<string> { "target | | | within 10 % | | | within 15 % | | 70–90 % | | 70–90 %" };
        foreach (var (set, group) in Sets.SelectMany(set => homes.Where(home => set.Has(home.Id)).GroupBy(home => home.Group)
            .OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => (set, group))))
        {
            var portfolio = Forecasts.Load(trial.Store, ForecastModel.Auto, null, [.. group.Select(home => home.Id)]);
            double Kw(Instant from, Duration length) =>
                group.Sum(home => double.MaxNumber(0, home.Kw.Mean(new(from, from + length))));
            var days = Evenings(group.First()).Select(pause =>
            {
                var request = new ForecastRequest(pause) { Flexibility = new(100), Obedience = new(1, Duration.Zero) };
                var forecast = Forecasts.Run(trial.Store, portfolio, request, null).Forecast;
                var stepKw = Kw(pause.Start - Quarter * 2, Quarter * 2) - Kw(pause.Start + Quarter, Quarter * 2);
                var reboundKw = Kw(pause.End, Hour) - Kw(pause.End - Hour, Hour) - stepKw;

                // The reference takes the hour before the pause less the lowest of the day, and has it all back in two hours.
                var plainKw = Kw(pause.Start - Hour, Hour)
                    - group.Sum(home => Sample.Quantile(home.Kw.Slice(new(pause.Start - Hour * 16, pause.Start)).Values, 0.05));
                return (
                    forecast.ReductionKw, Step: ChangeKw(forecast, pause.Start + Quarter, Quarter * 2).Negated(),
                    Rebound: ChangeKw(forecast, pause.End, Hour), stepKw, reboundKw, plainKw);
            }).ToList();
            double trueKw = days.Average(day => day.stepKw), trueReboundKw = days.Average(day => day.reboundKw);
            rows.Add($"{set.Name} | {group.Key}, {group.Count()} | {trueKw:F0} | "
                + $"{Error(days.Average(day => day.ReductionKw.Mean), trueKw)} | "
                + $"{Error(days.Average(day => day.plainKw), trueKw)} | {trueReboundKw:F0} | "
                + $"{Error(days.Average(day => day.Rebound.Mean), trueReboundKw)} | "
                + $"{Error(days.Average(day => day.plainKw), trueReboundKw)} | "
                + $"{Inside(days.Select(day => (day.ReductionKw, day.stepKw)))} | "
                + $"{Inside(days.Select(day => (day.Step, day.stepKw)))} | "
                + $"{Inside(days.Select(day => (day.Rebound, day.reboundKw)))}");
        }

        Console.WriteLine("Measured. Each group's evening lock and the two hours after it are blanked, and that pause is "
            + "forecast for each "
            + $"of 27 days. {models.Values.Count(model => model.Status == HomeStatus.Identified)} of {homes.Count} homes are "
            + $"identified.\n");
        Table("Homes | Group, size | True reduction, kW | auto | plain | True first hour's rebound, kW | auto | plain | "
            + "Days with the step inside p10–p90 of the reduction | of the curve in that half hour | Days with the rebound "
            + "inside", rows);
    }

    /// <summary>The mean of the curve over some time, bounds and all.</summary>
    public static Estimate ChangeKw(Forecast forecast, Instant from, Duration length)
    {
        var points = forecast.Curve.Where(point => point.Time >= from && point.Time < from + length)
            .Select(point => point.ChangeKw).ToList();
        return new(points.Average(kw => kw.Mean), points.Average(kw => kw.P10), points.Average(kw => kw.P90));
    }

    private static string Inside(IEnumerable<(Estimate Forecast, double Truth)> days) =>
        Percent(days.Average(day => day.Forecast.P10 <= day.Truth && day.Truth <= day.Forecast.P90 ? 1 : 0));

    /// <summary>Every one to four hours in which the mean day stays under half its median.</summary>
    private static List<LockPeriod> LowHours(TimeSeries kw)
    {
        float[] day = [.. Enumerable.Range(0, 96)
            .Select(slot => (float)Sample.Mean([.. kw.Values.ToArray().Where((_, i) => i % 96 == slot)]))];
        var barKw = Sample.Quantile(day, 0.5) / 2;
        bool IsLow(int slot) => day[(slot + 96) % 96] < barKw;
        return [.. from start in Enumerable.Range(0, 96)
                   where IsLow(start) && !IsLow(start - 1)
                   let length = Enumerable.Range(start, 96).TakeWhile(IsLow).Count()
                   where length is >= 3 and <= 16
                   select new LockPeriod(LocalTime.Midnight.PlusMinutes(15 * start),
                       LocalTime.Midnight.PlusMinutes(15 * (start + length)))];
    }

    private static Trial Load(string data, IEnumerable<(string Id, TimeSeries Kw)> homes)
    {
        var trial = new Trial(ZoneId);
        homes.ToList().ForEach(home => trial.AddMeter(home.Id, home.Kw));
        trial.AddWeather(Path.Combine(data, "swiss-537", "weather.csv"));
        return trial;
    }

    private static List<Labelled> Read(string data)
    {
        var truth = Trial.Rows(Path.Combine(data, "swiss-537", "truth-locks.csv")).ToDictionary(row => row[0]);
        return Trial.ReadMeter(Path.Combine(data, "swiss-537", "meter.csv.gz"), MeterUnit.Kwh).ConvertAll(meter =>
            truth.TryGetValue(meter.Home, out var row)
                ? new Labelled(meter.Home, meter.Kw.Slice(Span), row[1], LockPeriod.Parse(row[2]) ?? [])
                : new Labelled(meter.Home, meter.Kw.Slice(Span), "", null));
    }

    /// <param name="Locks">Null for a home without a label.</param>
    private sealed record Labelled(string Id, TimeSeries Kw, string Group, LockPeriod[]? Locks)
    {
        public LockPeriod Evening => Locks!.First(period => period.From.Hour is >= 15 and < 19);
    }
}
