using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;

namespace Hearthflex.Validation;

internal enum SceneTariff
{
    Flat,
    DayNight,
    Dynamic,
    SellingAboveBuying,
}

/// <summary>A simulated day in Brussels for the stock of houses. Tests and benchmarks use it too.</summary>
internal sealed class OfferScene(SceneTariff tariff = SceneTariff.DayNight, LocalDate? day = null, double meanC = 3)
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Brussels"];

    public LocalDate Day => day ?? new LocalDate(2025, 1, 24);

    public Climate Climate =>
        field ??= new(new WeatherMaker(Seed: 1) { MeanTemperatureC = meanC }.Make(Scheduler.Span(Day, Zone)), Zone);

    public static Building House(int index, string? type = null) => BuildingStock.Make(seed: 1, index, type);

    /// <summary>The dynamic tariff is negative from 02:00 to 05:00.</summary>
    public Price PriceAt(Instant time) => (tariff, time.InZone(Zone).Hour) switch
    {
        (SceneTariff.Flat, _) => new(210, 50),
        (SceneTariff.Dynamic, >= 2 and < 5) => new(-20, -40),
        (SceneTariff.Dynamic, var hour) => new(180 + 80 * Math.Cos(Math.Tau * (hour - 7) / 12), 40),
        (var kind, var hour) => new(hour is >= 7 and < 22 ? 240 : 170, kind == SceneTariff.SellingAboveBuying ? 400 : 50),
    };

    public HeatingProblem Problem(Building building) => Scheduler.Problem(building, Climate, Day, PriceAt);

    public DaySchedule Schedule(Building building) => Scheduler.Day(building, Climate, Day, PriceAt);

    public DaySchedule[] Schedules(int homes, string? type = null) =>
        [.. ParallelEnumerable.Range(0, homes).AsOrdered().Select(index => Schedule(House(index, type)))];

    /// <summary>Any home, period and direction, with n of 1 or 2, l of 0 or 1, k from 1 to 5 and ε from 0.1 to 0.9.</summary>
    public static ModulationRequest[] Requests(DaySchedule[] homes, int count)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable.Range(0, count).Select(_ => homes[random.Next(homes.Length)].Schedule.Request(
                random.Next(92), new Product(random.Next(1, 3), random.Next(2), random.Next(1, 6), random.Next(1, 10) / 10.0),
                (Direction)random.Next(2))),
        ];
    }
}
