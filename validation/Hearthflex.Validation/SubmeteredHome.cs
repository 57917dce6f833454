using Hearthflex.Series;

namespace Hearthflex.Validation;

/// <summary>A Swiss home's meter and its heat pump's, on one grid.</summary>
internal sealed record SubmeteredHome(string Id, TimeSeries MeterKw, TimeSeries HeatPumpKw, string WeatherFile)
{
    /// <summary>One of the eight draws 4 kW besides its heat pump, which is no household's load.</summary>
    public bool IsUsualHousehold => Numerics.Sample.Mean(HouseholdKw.Values) < 2;

    public TimeSeries HouseholdKw { get; } =
        new(MeterKw.Start, MeterKw.Step, MeterKw.Values.ToArray().Select((kw, i) => Math.Max(0, kw - HeatPumpKw[i])).ToArray());

    public static List<SubmeteredHome> All(string data) =>
        [.. Directory.GetDirectories(Path.Combine(data, "swiss-submetered")).Order(StringComparer.Ordinal).Select(Read)];

    private static SubmeteredHome Read(string folder)
    {
        var (id, kw, _) = Trial.ReadMeter(Path.Combine(folder, "meter.csv.gz"))[0];
        var kwh = Trial.Rows(Path.Combine(folder, "truth.csv.gz"))
            .ToDictionary(row => Trial.Time(row[0]), row => Trial.Number(row[1]));
        float[] heatPumpKw =
            [.. Enumerable.Range(0, kw.Count).Select(i => 4 * (float)kwh.GetValueOrDefault(kw.TimeAt(i), double.NaN))];
        return new(id, kw, new TimeSeries(kw.Start, kw.Step, heatPumpKw), Path.Combine(folder, "weather.csv.gz"));
    }
}
