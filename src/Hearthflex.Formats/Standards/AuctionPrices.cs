using Hearthflex.Series;

namespace Hearthflex.Formats.Standards;

/// <param name="Sequence">1 for the coupled day-ahead auction; higher for an area's other auctions.</param>
internal sealed record AuctionPrice(string Area, int Sequence, Instant Time, Duration Length, double EurMwh);

/// <summary>Chooses one price for each quarter-hour from ENTSO-E's areas, auctions and resolutions.</summary>
internal static class AuctionPrices
{
    /// <summary>Far beyond any market's price cap, so a larger value has the wrong unit.</summary>
    public const double MostEurMwh = 100_000;

    public static readonly Duration Quarter = Duration.FromMinutes(15);

    public static bool IsPeriod(Instant start, Duration length) =>
        start.FloorTo(Quarter) == start && length.TotalMinutes is 15 or 30 or 60;

    /// <summary>The first auction outranks the others, then a finer price a coarser, then a later an earlier.</summary>
    public static List<MarketPrice> Choose(string path, List<AuctionPrice> prices, string? area)
    {
        var areas = prices.Select(price => price.Area).Distinct().Order(StringComparer.Ordinal).ToList();
        var chosen = areas.FindAll(one => area is null || one == "" || one.Equals(area, StringComparison.OrdinalIgnoreCase));
        if (areas.Count > 0 && chosen.Count != 1)
        {
            throw new InputException(
                $"{path}: the file has the price areas {string.Join(", ", areas)}. Choose one with {Input.Area}.");
        }

        var quarters = new SortedDictionary<Instant, double>();
        foreach (var price in prices.Where(price => price.Area == chosen[0])
            .OrderByDescending(price => price.Sequence).ThenByDescending(price => price.Length))
        {
            for (var time = price.Time; time < price.Time + price.Length; time += Quarter)
            {
                quarters[time] = price.EurMwh;
            }
        }

        return [.. quarters.Select(quarter => new MarketPrice(quarter.Key, Quarter, quarter.Value))];
    }
}
