using Hearthflex.Series;

namespace Hearthflex.Formats.Meter;

internal static class MeterWriter
{
    public static string[] Header(bool withFlags) => withFlags ? ["home", "time", "kwh", "estimated"] : ["home", "time", "kwh"];

    /// <summary>A reading between two gaps is followed by an empty cell, which shows how long it is.</summary>
    public static IEnumerable<object?[]> Rows(string home, Reading[] readings)
    {
        for (var i = 0; i < readings.Length; i++)
        {
            var reading = readings[i];
            yield return [home, Instant.FromUnixTimeSeconds(reading.Start), Kwh(reading), reading.Estimated];
            var isAlone = (i == 0 || readings[i - 1].End < reading.Start)
                && (i + 1 == readings.Length || readings[i + 1].Start >= reading.End + reading.Seconds);
            if (isAlone)
            {
                yield return [home, Instant.FromUnixTimeSeconds(reading.End), null, null];
            }
        }
    }

    /// <summary>The energy with the fewest decimals that reads back as the same power.</summary>
    private static decimal Kwh(Reading reading)
    {
        var perHour = 3600.0 / reading.Seconds;
        var kwh = reading.Kw / perHour;
        var decimals = 3;
        while (decimals < 15 && (float)(Math.Round(kwh, decimals) * perHour) != reading.Kw)
        {
            decimals++;
        }

        return (decimal)Math.Round(kwh, decimals);
    }
}
