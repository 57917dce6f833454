using Hearthflex.Optimization;
using Hearthflex.Planning;

namespace Hearthflex.Workflows.Offering;

/// <summary>The portfolio's offer in one direction. Money is at imbalance prices, and null without them.</summary>
/// <param name="AsynchronousKw">What a different group for each quarter-hour of a longer modulation gives; null for
/// one of a single
/// quarter-hour.</param>
internal sealed record TotalOffer(
    double[] PaybackKw, double DeviationKwh, double OverconsumptionKwh, double TariffCostEur, double? CostEur, double? ProfitEur,
    int HomesOutsideAshrae55, double? AsynchronousKw)
{
    /// <summary>With that of other homes. Each side keeps to its own turns.</summary>
    public TotalOffer Plus(TotalOffer other) => new(
        [.. PaybackKw.Zip(other.PaybackKw, (a, b) => a + b)], DeviationKwh + other.DeviationKwh,
        OverconsumptionKwh + other.OverconsumptionKwh, TariffCostEur + other.TariffCostEur, CostEur + other.CostEur,
        ProfitEur + other.ProfitEur, HomesOutsideAshrae55 + other.HomesOutsideAshrae55, AsynchronousKw + other.AsynchronousKw);
}

internal sealed record OfferPeriod(
    Instant Start, double BaselineKw, double IncreaseKw, double DecreaseKw, double IncreaseObjective, double DecreaseObjective,
    TotalOffer Increase, TotalOffer Decrease)
{
    public OfferPeriod Plus(OfferPeriod other) => new(
        Start, BaselineKw + other.BaselineKw, IncreaseKw + other.IncreaseKw, DecreaseKw + other.DecreaseKw,
        IncreaseObjective + other.IncreaseObjective, DecreaseObjective + other.DecreaseObjective, Increase.Plus(other.Increase),
        Decrease.Plus(other.Decrease));
}

/// <summary>A day's offers, added up over the homes.</summary>
internal sealed class DayOffers
{
    private readonly Func<Instant, bool, double>? _imbalance;

    public DayOffers(OfferBook book, Func<Instant, bool, double>? imbalance, CancellationToken cancellation = default)
    {
        Book = book;
        _imbalance = imbalance;
        Briefs = book.Product.Modulation > 1
            ? new OfferBook(book.Homes, book.Product with { Modulation = 1 }, SolverKind.Fast, 1, null, cancellation)
                .Briefs(book.Product.Modulation)
            : null;
        double Objective(int t, Direction direction) => book.At(t, direction).Sum(offer => offer.Modulation.Objective);
        List<OfferPeriod> sums =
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
        Periods = WithAsynchronous(sums, Briefs ?? [], book.Product.Modulation);
    }

    public static string[] Header =>
    [
        "home", "start", "direction", "amplitude_kw", "objective", "payback_kw", "deviation_kwh", "overconsumption_kwh",
        "tariff_cost_eur", "cost_eur", "profit_eur", "meets_ashrae55",
    ];

    public OfferBook Book { get; }

    public IReadOnlyList<OfferPeriod> Periods { get; }

    /// <summary>What an asynchronous activation needs of each home; null for a modulation of one quarter-hour.</summary>
    public IReadOnlyList<BriefOffer[]>? Briefs { get; }

    /// <summary>The periods with the asynchronous amplitude of these homes, which is no sum over them.</summary>
    public static IReadOnlyList<OfferPeriod> WithAsynchronous(
        IReadOnlyList<OfferPeriod> periods, IEnumerable<BriefOffer[]> homes, int modulation)
    {
        if (modulation == 1)
        {
            return periods;
        }

        var kw = new (double? Increase, double? Decrease)[periods.Count];
        Array.Fill(kw, (0, 0));
        foreach (var some in homes.Chunk(AsynchronousActivation.MostHomes))
        {
            for (var t = 0; t < kw.Length; t++)
            {
                kw[t].Increase += AsynchronousActivation.Find(some, t, modulation, Direction.Increase)?.Kw;
                kw[t].Decrease += AsynchronousActivation.Find(some, t, modulation, Direction.Decrease)?.Kw;
            }
        }

        return
        [
            .. periods.Select((period, t) => period with
            {
                Increase = period.Increase with { AsynchronousKw = kw[t].Increase },
                Decrease = period.Decrease with { AsynchronousKw = kw[t].Decrease },
            }),
        ];
    }

    public IEnumerable<object?[]> Rows() => Book.All.Select(offer => new object?[]
    {
        offer.Home.Building.Id, offer.Start, offer.Direction, offer.AmplitudeKw, offer.Modulation.Objective, offer.PaybackKw,
        offer.DeviationKwh, offer.OverconsumptionKwh, offer.TariffCostEur,
        _imbalance is null ? null : offer.AtImbalance(_imbalance).CostEur,
        _imbalance is null ? null : offer.AtImbalance(_imbalance).ProfitEur, offer.MeetsAshrae55(),
    });

    private TotalOffer Total(int quarter, Direction direction)
    {
        var offers = Book.At(quarter, direction);
        return new TotalOffer(
            [.. Enumerable.Range(0, Book.Product.Payback).Select(step => offers.Sum(offer => offer.PaybackKw[step]))],
            offers.Sum(offer => offer.DeviationKwh),
            offers.Sum(offer => offer.OverconsumptionKwh),
            offers.Sum(offer => offer.TariffCostEur),
            _imbalance is null ? null : offers.Sum(offer => offer.AtImbalance(_imbalance).CostEur),
            _imbalance is null ? null : offers.Sum(offer => offer.AtImbalance(_imbalance).ProfitEur),
            offers.Count(offer => offer.AmplitudeKw > 0 && !offer.MeetsAshrae55()),
            AsynchronousKw: null);
    }
}
