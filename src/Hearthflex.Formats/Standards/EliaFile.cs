using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats.Standards;

/// <summary>
/// Elia's imbalance prices by quarter-hour: two prices until May 2024, one since. Headers are labels or field names.
/// </summary>
internal static class EliaFile
{
    public static bool Is(string head) => Table.Key(head.Split('\n')[0]) is var header
        && header.Contains("resolutioncode", StringComparison.Ordinal)
        && header.Contains("imbalanceprice", StringComparison.Ordinal);

    public static List<MarketPrice> Read(string path)
    {
        using var table = new Table(path);
        int time = table.Require("Datetime"), resolution = table.Require("Resolution code");

        // A party that consumes more than it declared has a negative imbalance.
        int isShort = table.Require("Imbalance price", "Negative imbalance price");
        int isLong = table.Require("Imbalance price", "Positive imbalance price");
        double? Price(int column) => table.Number(column, -AuctionPrices.MostEurMwh, AuctionPrices.MostEurMwh, "Give EUR/MWh.");
        var prices = new SortedDictionary<Instant, MarketPrice>();
        while (table.Next())
        {
            var at = table.Time(time, DateTimeZoneProviders.Tzdb["Europe/Brussels"]) ?? throw table.Empty(time);
            prices[at] = table[resolution] is "PT15M" && AuctionPrices.IsPeriod(at, AuctionPrices.Quarter)
                ? new MarketPrice(at, AuctionPrices.Quarter, null, Price(isShort), Price(isLong))
                : throw table.Error(
                    "the row is not a quarter-hour. Fetch Elia's imbalance prices per quarter-hour, not per minute.");
        }

        return [.. prices.Values.Where(price => (price.ImbalanceShort ?? price.ImbalanceLong) is not null)];
    }
}
