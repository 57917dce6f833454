using Hearthflex.Formats.Tables;

namespace Hearthflex.Validation;

internal static class GridLabStudy
{
    private static readonly Interval Quiet = new(null, Instant.FromUtc(2025, 2, 17, 0, 0));

    public static void Run(string data, params int[] stepMinutes)
    {
        string PathOf(string name) => Path.Combine(data, "gridlabd-heating", name);
        var meters = Trial.ReadMeter(PathOf("meter.csv.gz"), MeterUnit.Kw);
        var truth = Trial.Rows(PathOf("truth-homes.csv"))
            .ToDictionary(row => row[0], row => new TrueHome(row[1], row[1] == "none" ? null : Trial.Number(row[2])));
        var told = Trial.Rows(PathOf("events.csv")).ToLookup(row => row[0], row => row[1]);
        var events = Trial.Rows(PathOf("truth-events.csv")).Select(row => new TrueEvent(
            new Interval(Trial.Time(row[1]), Trial.Time(row[2])), [.. told[row[0]]], Trial.Number(
                row[3]), Trial.Number(row[4]))).ToList();

        List<string> rows = ["5 | target | ≥ 95 % | ≤ 2 | ≤ 4 % | ≤ 10 % | | 65–92 % | ≤ 18 % | | 65–92 %"];
        foreach (var minutes in stepMinutes)
        {
            using var trial = new Trial("UTC");
            meters.ForEach(meter => trial.AddMeter(meter.Home, meter.Kw.Slice(Quiet).Resample(Duration.FromMinutes(minutes))));
            trial.AddWeather(PathOf("weather.csv"));
            rows.AddRange(Trial.Methods.Select(method => $"{minutes} | {FleetScore.Row(trial, method, truth, events)}"));
        }

        Console.WriteLine(
            $"Simulated by GridLAB-D. Fitted on six quiet weeks; {events.Count} events forecast at flexibility 100.\n");
        Markdown.Table($"Meter, minutes | {FleetScore.Header}", rows);
    }
}
