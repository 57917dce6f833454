using Hearthflex.Formats;
using Hearthflex.Formats.Standards;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

internal static class WeatherImport
{
    /// <summary>Duplicates are looked for among this many rows at a time, which bounds the memory.</summary>
    private const int RememberedRows = 500_000;

    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options, Action<double> progress)
    {
        var stations = new SortedSet<string>(StringComparer.Ordinal);
        var warnings = new List<Problem>();
        var count = 0L;
        var from = Instant.MaxValue;
        var until = Instant.MinValue;
        for (var i = 0; i < files.Count; i++)
        {
            store.Weather.Save(Read(i));
        }

        var gappy = new List<string>();
        foreach (var station in stations)
        {
            progress(1);
            if (store.Weather.Read(station).BestKnown()?.TemperatureC is { } series
                && series.Values.IndexOf(float.NaN) is >= 0 and var gap)
            {
                gappy.Add($"{station} at {Stamp.Format(series.TimeAt(gap))}");
            }
        }

        if (gappy.Count > 0)
        {
            warnings.Add(
                $"The weather has gaps of over {WeatherHistory.LongestBridge.TotalHours} hours, "
                + $"which stay missing: {Import.Some(gappy)}.");
        }

        return new ImportResult(0, count, warnings) { Stations = stations.Count, From = from, Until = until };

        IEnumerable<(string, WeatherSample)> Read(int file)
        {
            var path = files[file];
            var known = KnownFormats.ReadWeather(path, options, warnings.Add);
            using var table = known is null ? new Table(path, options) : null;
            var seen = new Dictionary<(string, Instant, Instant?), WeatherSample>();
            var before = count;
            var temperatures = 0;
            var hot = 0;
            var equal = 0;
            var conflicting = 0;
            foreach (var (station, sample) in known ?? WeatherFile.Read(table!, options))
            {
                if (seen.Count == RememberedRows)
                {
                    seen.Clear();
                }

                var key = (station, sample.Time, sample.Issued);
                if (!seen.TryAdd(key, sample))
                {
                    (equal, conflicting) = seen[key] == sample ? (equal + 1, conflicting) : (equal, conflicting + 1);
                }
                else if (++count % 10_000 == 0)
                {
                    progress((file + (table?.ShareRead ?? 0)) / files.Count);
                }

                stations.Add(station);
                from = Instant.Min(from, sample.Time);
                until = Instant.Max(until, sample.Time);
                (temperatures, hot) =
                    (temperatures + (float.IsNaN(sample.TemperatureC) ? 0 : 1), hot + (sample.TemperatureC > 35 ? 1 : 0));
                yield return (station, sample);
            }

            if (count == before)
            {
                throw Import.NoRows(path);
            }

            if (equal + conflicting > 0)
            {
                warnings.Add(
                    $"{path} has duplicates: {equal:N0} equal and {conflicting:N0} conflicting, of which the last was kept.");
            }

            if (hot > temperatures / 4)
            {
                warnings.Add(
                    $"{path}: many temperatures are above 35 °C. "
                    + $"If they are in °F, name the column temperature_f and import again.");
            }
        }
    }
}
