using Hearthflex.Formats.Tables;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Validation;

internal static class ExportsStudy
{
    public static void Run(string data)
    {
        var folder = Path.Combine(data, "exports");
        Markdown.Table(
            "File | Options | Net kWh | Expected | Highest interval, UTC | Its kWh | Agrees",
            Trial.Rows(Path.Combine(folder, "expected.csv"))
                .Select(row => $"`{row[0]}` | {(row[2] == "" ? "" : $"`{row[2]}`")} | {Score(folder, row)}"));
    }

    private static string Score(string folder, string[] expected)
    {
        using var store = Store.Temporary();
        var options = new ImportOptions
        {
            Zone = DateTimeZoneProviders.Tzdb[expected[1]],
            StampsAtEnd = expected[2] == "--stamp end" ? true : null,
        };
        try
        {
            var kwh = Import.Run(store, DataKind.Meter, [Path.Combine(folder, expected[0])], options).TotalKwh!.Value;
            var peak = store.Homes.All().SelectMany(home => store.Readings.Recorded(home.Id))
                .MaxBy(reading => reading.Kw * reading.Seconds);
            var start = Instant.FromUnixTimeSeconds(peak.Start);
            var peakKwh = peak.Kw * peak.Seconds / 3600.0;
            var agrees = Math.Abs(kwh / Trial.Number(expected[3]) - 1) <= 0.001
                && start == Trial.Time(expected[4]) && Math.Abs(peakKwh - Trial.Number(expected[5])) < 0.0005;
            return $"{kwh:F3} | {Trial.Number(expected[3]):F3} | {start:uuuu-MM-dd HH:mm} | {peakKwh:F3} | {(agrees ? "yes" : "no")}";
        }
        catch (InputException error)
        {
            Console.Error.WriteLine(error.Message);
            return $"refused | {expected[3]} | | | no";
        }
    }
}
