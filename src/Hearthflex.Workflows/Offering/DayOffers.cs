using Hearthflex.Optimization;
using Hearthflex.Planning;

namespace Hearthflex.Workflows.Offering;

/// <summary>The portfolio's offer in one direction. Money is at imbalance prices, and null without them.</summary>
/// <param name="AsynchronousKw">What a different group for each quarter-hour of a longer modulation gives; null for one of a single
/// quarter-hour.</param>
internal sealed record TotalOffer(
    double[] PaybackKw, double DeviationKwh, double OverconsumptionKwh, double TariffCostEur, double? CostEur, double? ProfitEur,
        int HomesOutsideAshrae55, double? AsynchronousKw);

internal sealed record OfferPeriod(
    Instant Start, double BaselineKw, double IncreaseKw, double DecreaseKw, double IncreaseObjective, double DecreaseObjective,
        TotalOffer Increase, TotalOffer Decrease);

/// <summary>A day's offers, added up over the homes.</summary>
internal sealed class DayOffers
{
    private readonly Func<Instant, bool, double>? _imbalance;

    public DayOffers(OfferBook book, Func<Instant, bool, double>? imbalance, CancellationToken cancellation = default)
    {
        (Book, _imbalance) = (book, imbalance);
        var single = book.Service.Modulation > 1
            ? new OfferBook(book.Homes, book.Service with { Modulation = 1 }, SolverKind.Fast, 1, null, cancellation) : null;
        TotalOffer Total(int t, Direction direction) => book.At(t, direction) is var offers
            ? new(
                [.. Enumerable.Range(0, book.Service.Payback).Select(step => offers.Sum(offer => offer.PaybackKw[step]))],
                offers.Sum(offer => offer.DeviationKwh),
                offers.Sum(offer => offer.OverconsumptionKwh),
                offers.Sum(offer => offer.TariffCostEur),
                imbalance is null ? null : offers.Sum(offer => offer.AtImbalance(imbalance).CostEur),
                imbalance is null ? null : offers.Sum(offer => offer.AtImbalance(imbalance).ProfitEur),
                offers.Count(offer => offer.AmplitudeKw > 0 && !offer.MeetsAshrae55()),
                single?.Asynchronous(t, book.Service.Modulation, direction)?.Kw)
            : null!;
        double Objective(int t, Direction direction) => book.At(t, direction).Sum(offer => offer.Modulation.Objective);
        Periods =
        [
            .. book.Quarters.Select(t => new OfferPeriod(
                book.Homes[0].TimeAt(t),
                book.Homes.Sum(home => home.Schedule.PowerKw(t)),
                book.TotalKw(t, Direction.Increase),
                book.TotalKw(t, Direction.Decrease),
                Objective(t, Direction.Increase),
                Objective(t, Direction.Decrease),
                Total(t, Direction.Increase),
                Total(t, Direction.Decrease))),
        ];
    }

    public static string[] Header =>
    [
        "home", "start", "direction", "amplitude_kw", "objective", "payback_kw", "deviation_kwh", "overconsumption_kwh",
        "tariff_cost_eur",
        "cost_eur", "profit_eur", "meets_ashrae55",
    ];

    public OfferBook Book { get; }

    public IReadOnlyList<OfferPeriod> Periods { get; }

    public IEnumerable<object?[]> Rows() => Book.All.Select(offer => new object?[]
    {
        offer.Home.Building.Id, offer.Start, offer.Direction, offer.AmplitudeKw, offer.Modulation.Objective, offer.PaybackKw,
        offer.DeviationKwh,
        offer.OverconsumptionKwh, offer.TariffCostEur, _imbalance is null ? null : offer.AtImbalance(_imbalance).CostEur,
        _imbalance is null ? null : offer.AtImbalance(_imbalance).ProfitEur, offer.MeetsAshrae55(),
    });
}
