using Hearthflex.Series;

namespace Hearthflex.Validation;

/// <summary>Composes whole-house meters from heat pumps and what the sub-metered Swiss homes draw besides theirs.</summary>
internal static class SwissHouseholds
{
    // Each is scaled to between 2,600 and 7,000 kWh a year.
    private const double LeastKw = 0.3, MostKw = 0.8;

    private static readonly Instant From = Instant.FromUtc(2020, 1, 23, 23, 0), Until = Instant.FromUtc(2020, 3, 21, 23, 0);

    /// <summary>Each hourly British meter gains random days of one household, at the same local hours.</summary>
    public static Dictionary<string, TimeSeries> AddedTo(Dictionary<string, TimeSeries> heatPumps, string data)
    {
        var households = SubmeteredHome.All(data).Where(home => home.IsUsualHousehold).Select(Days).ToList();
        var zone = DateTimeZoneProviders.Tzdb["Europe/London"];
        var random = new Random(1);
        return heatPumps.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary(pair => pair.Key, pair =>
        {
            var (kw, days) = (pair.Value, households[random.Next(households.Count)]);
            var scale = double.Lerp(LeastKw, MostKw, random.NextDouble()) / days.Average(day => day.Average());
            var chosen = random.GetItems<double[]>(days, 367);
            return new TimeSeries(kw.Start, kw.Step, Enumerable.Range(0, kw.Count).Select(i => kw.TimeAt(i).InZone(zone))
                .Select((local, i) => (float)(kw[i] + scale * chosen[local.DayOfYear][local.Hour])).ToArray());
        });
    }

    private static double[][] Days(SubmeteredHome home) =>
    [
        .. home.HouseholdKw.Resample(From, Duration.FromHours(1), (int)(Until - From).TotalHours).Values.ToArray()
            .Select(kw => (double)kw).Chunk(24).Where(day => day.All(double.IsFinite)),
    ];
}
