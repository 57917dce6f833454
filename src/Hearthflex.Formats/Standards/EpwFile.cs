using System.Globalization;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Formats.Standards;

/// <summary>
/// EnergyPlus weather. Its hours are numbered by their end in local standard time; samples are stamped with their start.
/// </summary>
internal static class EpwFile
{
    // Fixed by the EnergyPlus weather format, as are the places of the fields, counted from 0.
    private const int HeaderLines = 8;
    private const int OffsetField = 8;
    private const int TemperatureField = 6;
    private const int SunField = 13;

    public static bool Is(string head) =>
        head.StartsWith("LOCATION,", StringComparison.Ordinal)
        && head.Split('\n')[0].Split(',') is { Length: > OffsetField } fields && fields[OffsetField].Any(char.IsAsciiDigit);

    public static IEnumerable<(string Station, WeatherSample Sample)> Read(
        string path, ImportOptions options, Action<Problem> warn)
    {
        List<string[]> lines = [.. WholeText.Lines(path).Select(line => line.Text.Trim().Split(','))];
        double Field(int line, int field) =>
            double.TryParse(
                lines[line].ElementAtOrDefault(field), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && Math.Abs(value) < 1e5
                ? value
                : throw new InputException(
                    $"{path}, line {line + 1}: field {field + 1} is not the number that an EPW file has there. "
                    + $"Fetch the file again.");

        var rows = Enumerable.Range(HeaderLines, Math.Max(0, lines.Count - HeaderLines)).Where(line => lines[line].Length > 1)
            .ToList();
        var isTypical = rows.Zip(rows.Skip(1)).Any(pair => Field(pair.First, 0) != Field(pair.Second, 0)
            && (Field(pair.Second, 1) != 1 || Field(pair.First, 1) != 12));
        var year = options.Year ?? (isTypical ? (int)Field(rows[0], 0) : null);
        if (isTypical && options.Year is null)
        {
            warn($"{path} is a typical year made of several. It was placed in {year}; give {Input.Year} for another.");
        }

        var offset = Duration.FromHours(Math.Clamp(Field(0, OffsetField), -14, 14));
        var samples = new List<WeatherSample>();
        foreach (var line in rows)
        {
            var (inYear, month, day, hour) =
                (year ?? (int)Field(line, 0), (int)Field(line, 1), (int)Field(line, 2), (int)Field(line, 3));
            if (inYear is < 1900 or > 2200 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(2000, month)
                || hour is < 1 or > 24)
            {
                throw new InputException(
                    $"{path}, line {line + 1}: {inYear}-{month}-{day}, hour {hour}, is no time. "
                    + $"Check the file and {Input.Year}.");
            }

            if (day <= DateTime.DaysInMonth(inYear, month))
            {
                // 99.9 °C and 9999 Wh/m² mark what is missing.
                double celsius = Field(line, TemperatureField), sun = Field(line, SunField);
                var time = Instant.FromUtc(inYear, month, day, hour - 1, 0) - offset;
                samples.Add(
                    new WeatherSample(time, celsius >= 99 ? float.NaN : (float)celsius, sun >= 9999 ? float.NaN : (float)sun));
            }
        }

        // A typical year has no 29 February, so in a leap year the 28th serves twice.
        bool IsOn(WeatherSample sample, int day) => (sample.Time + offset).InUtc() is { Month: 2 } local && local.Day == day;
        if (year is { } placed && DateTime.IsLeapYear(placed) && !samples.Exists(sample => IsOn(sample, 29)))
        {
            samples.AddRange(
                [.. samples.Where(sample => IsOn(sample, 28))
                    .Select(sample => sample with { Time = sample.Time + Duration.FromDays(1) })]);
        }

        return samples.Select(sample => (options.Home ?? Stations.Default, sample));
    }
}
