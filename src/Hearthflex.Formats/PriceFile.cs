using System.Text.RegularExpressions;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats;

/// <summary>Prices as plain CSV, or as Energinet's day-ahead and imbalance data sets.</summary>
internal static partial class PriceFile
{
    /// <summary>Far beyond any market's price cap, so a larger value has the wrong unit.</summary>
    private const double MostEurMwh = 100_000;

    private static readonly Duration Quarter = Duration.FromMinutes(15), Hour = Duration.FromHours(1);

    public static string[] Header => ["time", "price_eur_mwh", "imbalance_short_eur_mwh", "imbalance_long_eur_mwh"];

    public static object?[] Row(MarketPrice price) => [price.Time, price.DayAhead, price.ImbalanceShort, price.ImbalanceLong];

    public static List<MarketPrice> Read(string path, ImportOptions options)
    {
        using var table = new Table(path, options);
        var times = TimeColumns.OfStarts(table);
        var area = table.Find("area", "PriceArea");
        var local = new LocalTimes(table, times.Column, options.Zone);
        int dayAhead = table.Find("price_eur_mwh", "day_ahead_eur_mwh", "DayAheadPriceEUR", "SpotPriceEUR");
        (dayAhead, var toEurMwh) = dayAhead >= 0 ? (dayAhead, 1) : NamedPrice(table);
        int both = table.Find("imbalance_eur_mwh", "ImbalancePriceEUR"), isShort = table.Find(Header[2]),
            isLong = table.Find(Header[3]);
        if (dayAhead < 0 && both < 0 && isShort < 0 && isLong < 0)
        {
            throw table.Error("no column holds prices in EUR/MWh. Name it price_eur_mwh, or imbalance_eur_mwh.");
        }

        var rows = new SortedDictionary<Instant, MarketPrice>();
        var areas = new SortedSet<string>(StringComparer.OrdinalIgnoreCase);
        while (table.Next())
        {
            areas.Add(table.Text(area) ?? "");
            if (options.Area is null
                ? areas.Count > 1
                : area >= 0 && !string.Equals(table.Text(area), options.Area, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            double? Price(int column, double factor = 1) =>
                table.Number(column, -MostEurMwh / factor, MostEurMwh / factor, "Check the unit in the column's name.") * factor;
            var ahead = Price(dayAhead, toEurMwh);
            var paid = Price(isShort) ?? Price(both);
            var earned = Price(isLong) ?? Price(both);
            if (local.Of(times.Start(), (ahead ?? paid ?? earned) is null) is not { } at)
            {
                continue;
            }

            var price = at.FloorTo(Quarter) == at ? new MarketPrice(at, Hour, ahead, paid, earned)
                : throw table.Error(
                    times.Column, "is not on a quarter-hour. Give prices for hours, half-hours or quarter-hours.");
            if (!rows.TryAdd(at, price) && rows[at] != price)
            {
                throw table.Error(
                    times.Column, $"has other prices in an earlier row. Keep one row for each time, or check {Input.Zone}.");
            }
        }

        if (options.Area is null ? areas.Count > 1 : area >= 0 && rows.Count == 0)
        {
            throw new InputException(
                $"{path}: the file has the price areas {string.Join(", ", areas)}. Choose one with {Input.Area}.");
        }

        return [.. WithLengths([.. rows.Values])
            .Where(price => (price.DayAhead ?? price.ImbalanceShort ?? price.ImbalanceLong) is not null)];
    }

    /// <summary>The one column named as a price with a unit of euros, and what turns it into EUR/MWh.</summary>
    private static (int Column, double Factor) NamedPrice(Table table) => table.Header
        .Select((name, column) => (Column: column, Unit: PriceName().Match(Table.Key(name.Replace("€", "eur"))).Groups))
        .Where(price => price.Unit[0].Success).ToList() is [var (column, unit)]
        ? (column, (unit["kwh"].Success ? 1000 : 1) / (unit["cent"].Success ? 100.0 : 1))
        : (-1, 1);

    [GeneratedRegex("^(dayahead|spot|elspot|markt|market|börsen)?(strom|stroom|el)?(price|preis|prix|prijs|pris)(spot)?(in|en|i)?"
        + "(euro?|(?<cent>ct|euro?cents?))(per|pro|par)?(mwh|(?<kwh>kwh))$")]
    private static partial Regex PriceName();

    /// <summary>A price lasts as long as its nearer neighbour is away, up to an hour, so a missing row stays a gap.</summary>
    private static IEnumerable<MarketPrice> WithLengths(List<MarketPrice> prices) => prices.Select((price, i) => price with
    {
        Length = Duration.Min(Hour, Duration.Min(
            i > 0 ? price.Time - prices[i - 1].Time : Hour, i + 1 < prices.Count ? prices[i + 1].Time - price.Time : Hour)),
    });
}
