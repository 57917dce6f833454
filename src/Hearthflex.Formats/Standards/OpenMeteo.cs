using System.Text.Json;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Formats.Standards;

/// <summary>The JSON of Open-Meteo's forecast and archive services, for one place.</summary>
internal static class OpenMeteo
{
    private const string Remedy = "Ask Open-Meteo for one place, with hourly=temperature_2m,shortwave_radiation.";

    public static bool Is(string head) => head.AsSpan().TrimStart("[ \t\r\n") is ['{', ..];

    public static IEnumerable<(string Station, WeatherSample Sample)> Read(
        string path, ImportOptions options, Action<Problem> warn)
    {
        var samples = Parse(WholeText.Read(path), path);
        warn($"{path} does not say whether it is a forecast. Its values were taken as observations.");
        return samples.Select(sample => (options.Home ?? Stations.Default, sample));
    }

    /// <param name="source">What errors call the text: a file or a service.</param>
    /// <param name="issued">Makes the samples a forecast. The text has no time of issue.</param>
    public static List<WeatherSample> Parse(string json, string source, Instant? issued = null)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = 32 });
            var root = document.RootElement;
            return Samples(root.ValueKind == JsonValueKind.Array && root.GetArrayLength() == 1 ? root[0] : root, source, issued);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{source}, line {error.LineNumber + 1}: the JSON is damaged or cut short. Fetch it again.", error);
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new InputException(
                $"{source}: the JSON lacks Open-Meteo's offset, times, temperatures or units. {Remedy}", error);
        }
    }

    private static List<WeatherSample> Samples(JsonElement root, string source, Instant? issued)
    {
        InputException Error(string cause) => new($"{source}: {cause}. {Remedy}");
        if (root.TryGetProperty("reason", out var reason))
        {
            throw Error($"Open-Meteo answered '{reason.GetString()}'");
        }

        var name = root.TryGetProperty("minutely_15", out var fine) && fine.TryGetProperty("temperature_2m", out _)
            ? "minutely_15" : "hourly";
        var block = root.GetProperty(name);

        // One offset holds for the whole answer, even across a change of the clocks. Unix times need none.
        var offset = root.GetProperty("utc_offset_seconds").GetInt32();
        var times = block.GetProperty("time").EnumerateArray().Select(time =>
            (time.ValueKind == JsonValueKind.Number ? time.GetInt64()
                : Stamp.Parse(time.GetString()) is { } stamp ? stamp.ClockSeconds - (stamp.Offset?.Seconds ?? offset) : -1)
            is >= 0 and < 7_000_000_000 and var seconds
                ? Instant.FromUnixTimeSeconds(seconds)
                : throw Error($"{time.GetRawText()} is not a time from 1970 on")).ToList();

        double[] Column(string variable, double least, double most, Func<double, double> convert) =>
            block.GetProperty(variable) is var list && list.GetArrayLength() != times.Count
            ? throw Error($"{variable} and time differ in length")
            : [.. list.EnumerateArray().Select(cell => cell.ValueKind == JsonValueKind.Null ? double.NaN
                : convert(cell.GetDouble()) is var value && value >= least && value <= most ? value
                : throw Error($"{variable} has the impossible value {cell.GetRawText()}"))];
        double[]? Sun(string variable) =>
            block.TryGetProperty(variable, out _) ? Column(variable, 0, 1600, sun => Math.Max(0, sun)) : null;

        var isFahrenheit = root.GetProperty(name + "_units").GetProperty("temperature_2m").GetString() is [.., 'F'];
        var celsius = Column("temperature_2m", -70, 57, degrees => isFahrenheit ? (degrees - 32) / 1.8 : degrees);
        var sun = Sun("shortwave_radiation_instant") ?? Centred(Sun("shortwave_radiation"));
        return [.. times.Select((time, i) => new WeatherSample(time, (float)celsius[i], (float)(sun?[i] ?? double.NaN), issued))
            .Where(sample => !float.IsNaN(sample.TemperatureC) || !float.IsNaN(sample.SolarWM2))];
    }

    /// <summary>
    /// Each value is the mean of the step before its stamp, so the sun at the stamp lies between it and the next.
    /// </summary>
    private static double[]? Centred(double[]? means) =>
        means?.Select((mean, i) => i + 1 < means.Length && !double.IsNaN(means[i + 1]) ? (mean + means[i + 1]) / 2 : mean)
            .ToArray();
}
