using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats;

/// <summary>Prices as plain CSV, or as Energinet's day-ahead and imbalance data sets.</summary>
internal static class PriceFile
{
    private const double MostEurMwh = 100_000;
    private static readonly Duration Quarter = Duration.FromMinutes(15), Hour = Duration.FromHours(1);

    public static string[] Header => ["time", "price_eur_mwh", "imbalance_short_eur_mwh", "imbalance_long_eur_mwh"];

    public static object?[] Row(MarketPrice price) => [price.Time, price.DayAhead, price.ImbalanceShort, price.ImbalanceLong];

    public static List<MarketPrice> Read(string path, ImportOptions options)
    {
        using var table = new Table(path, options);
        int utc = table.Find("HourUTC", "TimeUTC"), time = utc >= 0 ? utc : table.Require("time"), area = table.Find("area", "PriceArea");
        int dayAhead = table.Find("price_eur_mwh", "day_ahead_eur_mwh", "DayAheadPriceEUR", "SpotPriceEUR");
        int both = table.Find("imbalance_eur_mwh", "ImbalancePriceEUR"), isShort = table.Find(Header[2]), isLong = table.Find(Header[3]);
        if (dayAhead < 0 && both < 0 && isShort < 0 && isLong < 0)
        {
            throw table.Error("no column holds prices in EUR/MWh. Name it price_eur_mwh, or imbalance_eur_mwh.");
        }

        var (rows, areas) = (new SortedDictionary<Instant, MarketPrice>(), new SortedSet<string>(StringComparer.OrdinalIgnoreCase));
        while (table.Next())
        {
            areas.Add(table.Text(area) ?? "");
            if (area >= 0 && options.Area is not null && !string.Equals(table.Text(area), options.Area, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var zone = utc >= 0 ? DateTimeZone.Utc : options.Zone;
            var at = table.Time(time, zone) ?? throw table.Empty(time);

            // A local stamp that comes again is the second pass of the repeated hour.
            at = rows.ContainsKey(at) && table.ReadStamp(time) is { Offset: null } stamp ? zone!.MapLocal(stamp.Local).Last().ToInstant() : at;
            double? Price(int column) => table.Number(column, -MostEurMwh, MostEurMwh, "Give EUR/MWh.");
            rows[at] = at.FloorTo(Quarter) == at
                ? new MarketPrice(at, Hour, Price(dayAhead), Price(isShort) ?? Price(both), Price(isLong) ?? Price(both))
                : throw table.Error(time, "is not on a quarter-hour. Give prices for hours, half-hours or quarter-hours.");
        }

        if (options.Area is null ? areas.Count > 1 : area >= 0 && rows.Count == 0)
        {
            throw new InputException($"{path}: the file has the price areas {string.Join(", ", areas)}. Choose one with --area.");
        }

        return [.. WithLengths([.. rows.Values]).Where(price => (price.DayAhead ?? price.ImbalanceShort ?? price.ImbalanceLong) is not null)];
    }

    /// <summary>A price lasts as long as its nearer neighbour is away, up to an hour, so a missing row stays a gap.</summary>
    private static IEnumerable<MarketPrice> WithLengths(List<MarketPrice> prices) => prices.Select((price, i) => price with
    {
        Length = Duration.Min(Hour, Duration.Min(
            i > 0 ? price.Time - prices[i - 1].Time : Hour, i + 1 < prices.Count ? prices[i + 1].Time - price.Time : Hour)),
    });
}
