using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Workflows.Modelling;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>What sub-metered heat pumps do after a two-hour lock. Every other home, in order of number, is held out.</summary>
internal static class LockReboundStudy
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Zurich"];
    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Interval Fitted = new(Instant.FromUtc(2019, 11, 1, 0, 0), Instant.FromUtc(2020, 3, 1, 0, 0));
    private static readonly Interval Scored = new(Instant.FromUtc(2020, 1, 15, 0, 0), Fitted.End);
    private static readonly LockPeriod[] Locks = LockPeriod.Parse("08:00-10:00;19:00-21:00")!;

    public static void Run(string data)
    {
        var pauses = Directory.GetDirectories(Path.Combine(data, "swiss-submetered")).Order(StringComparer.Ordinal)
            .SelectMany((folder, index) =>
            Pauses(folder).Select(pause => (IsHeldOut: index % 2 == 1, pause.Truth, pause.Forecast))).ToList();
        static string Figures(List<Response> some) =>
            $"{some.Sum(one => one.HalfHourKw) / some.Sum(one => one.ReductionKw):F2} | "
            + Percent(some.Sum(one => one.TwoHoursKw) / some.Sum(one => one.ReductionKw));
        IEnumerable<string> Rows(string name, bool? isHeldOut) =>
            pauses.FindAll(pause => pause.IsHeldOut != !isHeldOut) is { Count: > 0 } some
                ? [$"{name} | {some.Count} | {Figures(some.ConvertAll(pause => pause.Truth))} | "
                + $"{Figures(some.ConvertAll(pause => pause.Forecast))}"]
                : [];
        Console.WriteLine("Measured, 15 January to 29 February 2020. Each lock in turn is blanked in the home's meter with "
            + "the two hours "
            + "after it, and forecast. The truth is the heat pump's own meter, against a line from the hour before to the "
            + "hour after.\n");
        Table("Homes | Pauses | True excess in the first half hour, over the reduction | True energy back in two hours | "
            + "Forecast excess | Forecast energy",
        [
            .. Rows("developed on", false), .. Rows("held out", true), .. Rows("all", null),
            "plain: all back, evenly | | | | 1.00 | 100.0 %",
        ]);
    }

    private static IEnumerable<(Response Truth, Response Forecast)> Pauses(string folder)
    {
        var meter = Trial.ReadMeter(Path.Combine(folder, "meter.csv.gz"))[0];
        var truthKw = Trial.Rows(Path.Combine(folder, "truth.csv.gz"))
            .ToDictionary(row => Trial.Time(row[0]), row => 4 * Trial.Number(row[1]));
        double Kw(Instant from, int quarters) =>
            Enumerable.Range(0, quarters).Average(i => truthKw.GetValueOrDefault(from + Hour * i / 4, double.NaN));
        Response Seen(Interval pause)
        {
            // These homes heat to a timer, so their usual load is drawn as a line from before the lock to after the recovery.
            double beforeKw = Kw(pause.Start - Hour, 4), afterKw = Kw(pause.End + Hour * 2, 4);
            double UsualKw(double hoursFromStart) => double.Lerp(beforeKw, afterKw, (hoursFromStart + 0.5) / 5);
            return new(
                UsualKw(1) - Kw(pause.Start + Hour / 4, 7), Kw(pause.End, 2) - UsualKw(2.25), Kw(pause.End, 8) - UsualKw(3));
        }

        foreach (var period in Locks)
        {
            var days = period.Around(Scored, Zone)
                .Where(pause =>
                Scored.Contains(pause.Start) && double.IsFinite(Seen(pause).ReductionKw + Seen(pause).TwoHoursKw)).ToList();

            // Only where the heat pump's own meter shows that it was locked throughout.
            if (!(days.Sum(pause => Kw(pause.Start + Hour / 4, 7)) < 0.25 * days.Sum(pause => Kw(pause.Start - Hour, 4))))
            {
                continue;
            }

            using var trial = new Trial(Zone.Id);
            trial.AddMeter(meter.Home, meter.Kw.Slice(Fitted)
                .Without(period.Around(Fitted, Zone).Select(pause => new Interval(pause.Start, pause.End + Hour * 2))));
            trial.AddWeather(Path.Combine(folder, "weather.csv.gz"));
            trial.Fit(IdentificationMethod.Auto);
            var climate = trial.ObservedClimate();
            foreach (var pause in days.Where(climate.Covers))
            {
                var forecast = Forecasts.Run(trial.Store,
                    new(pause) { Flexibility = new(100), Obedience = new(1, Duration.Zero) }).Forecast;
                double ExcessKw(Duration length) => LockStudies.ChangeKw(forecast, pause.End, length).Mean;
                yield return (Seen(pause), new(forecast.ReductionKw.Mean, ExcessKw(Hour / 2), ExcessKw(Hour * 2)));
            }
        }
    }

    private readonly record struct Response(double ReductionKw, double HalfHourKw, double TwoHoursKw);
}
