using System.Xml.Linq;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using static Hearthflex.Formats.Standards.XmlFile;

namespace Hearthflex.Formats.Standards;

/// <summary>Day-ahead prices as the ENTSO-E Transparency Platform publishes them (document type A44).</summary>
internal static class EntsoeXmlFile
{
    /// <summary>Over 50 years of quarter-hours. One point may stand for any number of prices.</summary>
    private const int MostPrices = 2_000_000;

    private const string DayAhead = "A01", EveryPointGiven = "A01";

    public static List<MarketPrice> Read(string path, ImportOptions options)
    {
        var xml = new XmlFile(path);
        if (xml.Root.Name.LocalName != "Publication_MarketDocument" || Text(xml.Root, "type") is not (null or "A44"))
        {
            var reason = Text(First(xml.Root, "Reason"), "text") is { } text ? $", but says '{text}'" : "";
            throw xml.Error(xml.Root, $"this XML holds no ENTSO-E day-ahead prices{reason}. Fetch a document of type A44.");
        }

        var prices = new List<AuctionPrice>();
        foreach (var series in All(xml.Root, "TimeSeries")
            .Where(series => Text(series, "contract_MarketAgreement.type") is null or DayAhead))
        {
            if (Text(series, "currency_Unit.name") != "EUR"
                || Text(series, "price_Measure_Unit.name")?.ToUpperInvariant() != "MWH")
            {
                throw xml.Error(series, "the prices are not in EUR/MWh. Convert them, and import them as CSV.");
            }

            var area = Text(series, "in_Domain.mRID") ?? "";
            var repeats = Text(series, "curveType") != EveryPointGiven;
            var sequence = (int)(xml.Number(series, "classificationSequence_AttributeInstanceComponent.position", 1, 99) ?? 1);
            foreach (var (time, length, price) in All(series, "Period").SelectMany(period => Prices(xml, period, repeats)))
            {
                prices.Add(prices.Count < MostPrices ? new AuctionPrice(area, sequence, time, length, price)
                    : throw xml.Error(series, $"there are over {MostPrices:N0} prices. Fetch them in shorter periods."));
            }
        }

        return AuctionPrices.Choose(path, prices, options.Area);
    }

    private static IEnumerable<(Instant, Duration, double)> Prices(XmlFile xml, XElement period, bool repeats)
    {
        Instant Time(string name) => Stamp.Parse(Text(period, name))?.In(DateTimeZone.Utc) ?? throw xml.Lacks(period, name);
        var start = Time("start");
        var end = Time("end");
        var step =
            Duration.FromMinutes(
                Text(period, "resolution") switch { "PT15M" => 15, "PT30M" => 30, "PT60M" or "PT1H" => 60, _ => 0 });
        if (!AuctionPrices.IsPeriod(start, step) || end <= start || end - start > Duration.FromDays(400))
        {
            throw xml.Error(
                period, "the period is not up to 400 days of quarter-hours, half-hours or hours. Fetch the file again.");
        }

        var count = (int)((end - start) / step);
        var points = new Dictionary<int, double>();
        foreach (var point in All(period, "Point"))
        {
            points[(int)(xml.Number(point, "position", 1, count) ?? throw xml.Lacks(point, "position"))] =
                xml.Number(point, "price.amount", -AuctionPrices.MostEurMwh, AuctionPrices.MostEurMwh)
                ?? throw xml.Lacks(point, "price.amount");
        }

        double? price = null;
        for (var i = 0; i < count; i++)
        {
            price = points.TryGetValue(i + 1, out var given) ? given : repeats ? price : null;
            if (price is { } known)
            {
                yield return (start + step * i, step, known);
            }
        }
    }
}
