using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using NodaTime.Text;

namespace Hearthflex.Formats.Standards;

/// <summary>Air temperature from the Climate Data Center of Deutscher Wetterdienst, hourly or every ten minutes.</summary>
internal static class DwdFile
{
    /// <summary>The DWD's mark for a missing value.</summary>
    private const double Missing = -999;

    private static readonly InstantPattern Minute = InstantPattern.CreateWithInvariantCulture("uuuuMMddHHmm");

    public static bool Is(string head) => head.TrimStart('"').StartsWith("STATIONS_ID", StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<(string Station, WeatherSample Sample)> Read(string path, ImportOptions options)
    {
        using var table = new Table(path);
        int station = table.Require("STATIONS_ID"), time = table.Require("MESS_DATUM"),
            temperature = table.Find("TT_TU", "TT_10", "TT");
        if (temperature < 0)
        {
            throw table.Error(
                "this DWD file has no column TT_TU or TT_10. Fetch the hourly or 10-minute product air_temperature.");
        }

        var isTenMinutes = temperature == table.Find("TT_10");
        var first = (string?)null;
        while (table.Next())
        {
            var id = table.Id(station);
            if (options.Home is not null && (first ??= id) != id)
            {
                throw table.Error(station, $"is a second station, but {Input.Home} names one. Leave it out.");
            }

            if (table[time].Length is not (10 or 12)
                || Minute.Parse(table[time].ToString().PadRight(12, '0')) is not { Success: true, Value: var at }
                || at.InUtc().Year is < 1800 or > 2200)
            {
                throw table.Error(time, "is not a time such as 2025010617. Fetch the hourly or 10-minute product.");
            }

            if (at > NodaConstants.UnixEpoch && table.Number(temperature) != Missing
                && table.Number(temperature, -70, 57) is { } celsius)
            {
                // Ten-minute values are stamped in Central European Time until the end of 1999, and in UTC since.
                at -= isTenMinutes && at.InUtc().Year < 2000 ? Duration.FromHours(1) : Duration.Zero;
                yield return (options.Home ?? id, new WeatherSample(at, (float)celsius));
            }
        }
    }
}
