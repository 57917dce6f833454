using Hearthflex.Series;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>The prices of the portfolio's market, by quarter-hour.</summary>
internal sealed class PriceStore(Database database)
{
    private static readonly Duration Quarter = Duration.FromMinutes(15);

    public List<MarketPrice> All() => database.Query(
        "SELECT * FROM prices ORDER BY time",
            row => new MarketPrice(row.GetInstant(0), Quarter, row.Number(1), row.Number(2), row.Number(3)));

    /// <summary>A price that is not given keeps its stored value, and a finer one outranks a coarser.</summary>
    public void Save(IEnumerable<MarketPrice> prices) => database.Transaction(() => database.InsertEach(
        new Insert("prices", 4).OrUpdate(
            "time",
            """
            day_ahead = COALESCE(excluded.day_ahead, prices.day_ahead),
            imbalance_short = COALESCE(excluded.imbalance_short, prices.imbalance_short),
            imbalance_long = COALESCE(excluded.imbalance_long, prices.imbalance_long)
            """),
        prices.OrderByDescending(price => price.Length).SelectMany(price => Enumerable.Range(0, (int)(price.Length / Quarter))
            .Select(quarter =>
                new object?[] { price.Time + Quarter * quarter, price.DayAhead, price.ImbalanceShort, price.ImbalanceLong }))));
}
