using Hearthflex.Formats.Tables;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Validation;

/// <summary>
/// Published weather and price files, against figures worked out from them with pandas and Python's XML parser.
/// </summary>
internal static class FormatStudy
{
    private static readonly (string File, string? Area, int Count, string First, string Last, double Mean)[] Expected =
    [
        ("weather/austin-2018.epw.gz", null, 8760, "2018-01-01T06:00:00Z", "2019-01-01T05:00:00Z", 20.73777),
        ("weather/beitem-typical-year.epw.gz", null, 8760, "2018-12-31T23:00:00Z", "2019-12-31T22:00:00Z", 11.37703),
        ("weather/dwd-potsdam.txt.gz", null, 13200, "2021-09-26T00:00:00Z", "2023-03-29T23:00:00Z", 9.15457),
        ("prices/energinet-dk1-dk2.csv.gz", "DK1", 113852, "2020-12-31T23:00:00Z", "2024-03-31T21:45:00Z", 126.2464),
        ("prices/energinet-dk1-dk2.csv.gz", "DK2", 113852, "2020-12-31T23:00:00Z", "2024-03-31T21:45:00Z", 121.71831),
        ("prices/entsoe-be-mixed-resolution.xml", null, 288, "2024-10-05T22:00:00Z", "2024-10-08T21:45:00Z", 60.86403),
        ("prices/entsoe-de-overlapping.xml", null, 192, "2024-10-05T22:00:00Z", "2024-10-07T21:45:00Z", 69.30896),
    ];

    public static void Run(string data) => Markdown.Table("File | Values | First | Last | Mean | Expected", Expected.Select(expected =>
    {
        var values = Read(
            Path.Combine(data, expected.File), expected.File.StartsWith("weather", StringComparison.Ordinal), expected.Area);
        var first = Stamp.Format(values[0].Time);
        var last = Stamp.Format(values[^1].Time);
        var mean = values.Average(value => value.Value);
        var agrees = (values.Count, first, last) == (expected.Count, expected.First, expected.Last)
            && Math.Abs(mean - expected.Mean) < 1e-4;
        return $"{$"`{expected.File}` {expected.Area}".Trim()} | {values.Count:N0} | {first} | {last} | {mean:F4} | "
            + (agrees ? "the same" : $"**{expected.Count:N0}, {expected.First}, {expected.Last}, {expected.Mean:F4}**");
    }));

    private static List<(Instant Time, double Value)> Read(string file, bool isWeather, string? area)
    {
        using var store = Store.Temporary();
        Import.Run(store, isWeather ? DataKind.Weather : DataKind.Prices, [file], new ImportOptions { Area = area });
        return isWeather
            ? [.. store.Weather.Read(store.Weather.Stations().Single()).Samples.Select(
                sample => (sample.Time, (double)sample.TemperatureC))]
            : [.. store.Prices.All().Select(price => (price.Time, price.DayAhead!.Value))];
    }
}
