using Hearthflex.Buildings;
using Hearthflex.Formats.Tables;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Offering;

internal enum SweepKind
{
    Modulation,
    Delay,
    Payback,
    Epsilon,
    Tariff,
    Season,
    Type,
}

/// <summary>The day's means for one home, under one value of what is swept. Ratios are those of eq. 10.</summary>
/// <param name="IncreaseEurKwh">The cost of the payback for each kWh activated: at imbalance prices where there are any, else on
/// the bill.</param>
internal sealed record SweepRow(
    string Value, double IncreaseKw, double DecreaseKw, double IncreaseRatio, double DecreaseRatio, double IncreaseEurKwh,
    double DecreaseEurKwh)
{
    public static SweepRow Of(string value, OfferBook book, DayInputs inputs)
    {
        var imbalance = inputs.Imbalance;
        double Cost(Direction direction)
        {
            var offers = book.All.Where(offer => offer.Direction == direction).ToList();
            var eur = offers.Sum(offer => imbalance is null ? offer.TariffCostEur : offer.AtImbalance(imbalance).CostEur);
            return eur / offers.Sum(offer => offer.ActivatedKwh);
        }

        return new(
            value,
            book.MeanKwPerHome(Direction.Increase),
            book.MeanKwPerHome(Direction.Decrease),
            book.Ratio(Direction.Increase),
            book.Ratio(Direction.Decrease),
            Cost(Direction.Increase),
            Cost(Direction.Decrease));
    }
}

/// <summary>Varies one thing and keeps the rest, as in Georges et al., section 6. It solves every third quarter-hour.</summary>
internal sealed record Sweep(SweepKind Kind, IReadOnlyList<SweepRow> Rows)
{
    private const int Every = 3;

    public static Sweep Run(
        SweepKind kind, Store? store, Schedules schedules, Product product, CancellationToken cancellation = default)
    {
        SweepRow Row(object value, Schedules these, Product of) =>
            SweepRow.Of($"{value}", new OfferBook(these.Homes, of, SolverKind.Fast, Every, null, cancellation), these.Inputs);
        SweepRow Again(string value, DayRequest request) =>
            Row(value, Schedules.Run(
                store, [.. schedules.Homes.Select(home => home.Building)], request, SolverKind.Fast, null,
                cancellation), product);

        var request = schedules.Request;
        var hasPrices = store?.Prices.All()
            .Exists(price => price.DayAhead is not null && price.Time.InZone(schedules.Inputs.Zone).Date == request.Day) == true;
        var rows = kind switch
        {
            SweepKind.Modulation => Enumerable.Range(1, 4).Select(n => Row(n, schedules, product with { Modulation = n })),
            SweepKind.Delay => Enumerable.Range(0, 5).Select(l => Row(l, schedules, product with { Delay = l })),
            SweepKind.Payback => Enumerable.Range(1, 7).Select(k => Row(k, schedules, product with { Payback = k })),
            SweepKind.Epsilon =>
                Enumerable.Range(1, 9)
                    .Select(tenth => Row(tenth / 10.0, schedules, product with { PaybackWeight = tenth / 10.0 })),
            SweepKind.Tariff => Enum.GetValues<TariffKind>().Where(tariff => tariff != TariffKind.Dynamic || hasPrices)
                .Select(tariff => Again(TableWriter.Name(tariff),
                    request with { Tariff = tariff == request.Tariff.Kind ? request.Tariff : new Tariff(tariff) })),
            SweepKind.Season => request.TemperatureC is null
                ? Enumerable.Range(0, 4)
                    .Select(quarter => new LocalDate(request.Day.Year, 1 + 3 * quarter, 15).Next(request.Day.DayOfWeek))
                    .Select(day => Again($"{day:uuuu-MM-dd}", request with { Day = day }))
                : ((int[])[-5, 0, 5, 10, 15]).Select(celsius => Again($"{celsius} °C", request with { TemperatureC = celsius })),
            _ => schedules.Homes.GroupBy(home => home.Building.Type).OrderBy(type => type.Key, StringComparer.Ordinal)
                .Select(type => Row(type.Key, schedules with { Homes = [.. type] }, product)),
        };
        return new Sweep(kind, [.. rows]);
    }
}
