using System.Text.RegularExpressions;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using NodaTime.Text;

namespace Hearthflex.Formats.Standards;

/// <summary>Day-ahead prices as the ENTSO-E Transparency Platform exports them, in its older and newer layout.</summary>
internal static partial class EntsoeCsvFile
{
    private static readonly LocalDateTimePattern Clock = LocalDateTimePattern.CreateWithInvariantCulture("dd.MM.uuuu HH:mm");

    public static bool Is(string head) => head.TrimStart('"').StartsWith("MTU (", StringComparison.OrdinalIgnoreCase);

    public static List<MarketPrice> Read(string path, ImportOptions options)
    {
        using var table = new Table(path);
        var zone = DateTimeZoneProviders.Tzdb[Table.Key(table.Header[0]) switch
        {
            "mtuutc" => "UTC",
            "mtucetcest" => "Europe/Brussels",
            "mtueeteest" => "Europe/Athens",
            "mtuwetwest" => "Europe/Lisbon",
            _ => throw table.Error("the first column names no known zone. Export the prices in UTC or CET/CEST."),
        }];
        int value = table.Require("Day-ahead Price (EUR/MWh)", "Day-ahead (EUR/MWh)"), area = table.Find("Area");
        int sequence = table.Find("Sequence"), currency = table.Find("Currency");

        // The older layout names its bidding zone at the end of the header.
        table.HeaderLabel = table.Header[^1].StartsWith("BZN|", StringComparison.Ordinal) ? table.Header[^1] : null;
        var prices = new List<AuctionPrice>();
        var seen = new HashSet<(string, int, Instant, Duration)>();
        while (table.Next())
        {
            var range = Range().Match(table[0].ToString());
            LocalDateTime Local(int end) =>
                range.Success
                    && Clock.Parse(range.Groups["time"].Captures[end].Value.Replace('/', '.')) is { Success: true } parsed
                && parsed.Value.Year is > 1970 and <= 2200
                    ? parsed.Value
                    : throw table.Error(0, "is not a period such as 06.01.2025 17:00 - 06.01.2025 18:00. Export the file again.");
            var from = Local(0);
            var until = Local(1);
            var price = table[value] is "n/e" or "-"
                ? null
                : table.Number(value, -AuctionPrices.MostEurMwh, AuctionPrices.MostEurMwh);
            var mapping = zone.MapLocal(from);
            if (mapping.Count == 0)
            {
                // The older layout keeps a row for the hour that the clocks skip.
                continue;
            }

            // A change of the clocks adds or takes a whole hour, so the minutes alone give the length.
            var minutes = Period.Between(from, until, PeriodUnits.Minutes).Minutes;
            var length = Duration.FromMinutes((minutes + 119) % 60 + 1);
            var name = (table.Text(area) ?? table.HeaderLabel)?.Split('|')[^1] ?? "";
            var auction = table[sequence] is [.., >= '1' and <= '9' and var digit] ? digit - '0' : 1;
            var first = mapping.First().ToInstant();
            var label = range.Groups["label"].Value;
            var isSecondPass = !seen.Add((name, auction, first, length));
            var time = (label == "" ? isSecondPass : !label.EndsWith("ST", StringComparison.Ordinal))
                ? mapping.Last().ToInstant() : first;
            var changes = zone.GetUtcOffset(time - Duration.FromHours(1)) != zone.GetUtcOffset(time + Duration.FromHours(2));
            if (!AuctionPrices.IsPeriod(time, length) || Math.Abs(minutes - length.TotalMinutes) > (changes ? 60 : 0))
            {
                throw table.Error(0, "is not a quarter-hour, half-hour or hour. Export the file again.");
            }

            if (price is { } known)
            {
                prices.Add(table[currency] is "" or "EUR" ? new AuctionPrice(name, auction, time, length, known)
                    : throw table.Error(currency, "is not EUR. Convert the prices."));
            }
        }

        return AuctionPrices.Choose(path, prices, options.Area?.Split('|')[^1]);
    }

    [GeneratedRegex(@"^(?<time>\S{10} \d\d:\d\d)(:00)?( \((?<label>[A-Z]+)\))?"
        + @" - (?<time>\S{10} \d\d:\d\d)(:00)?( \([A-Z/]+\))?$")]
    private static partial Regex Range();
}
