using Hearthflex.Series;

namespace Hearthflex.Formats.Meter;

internal static class NetRows
{
    /// <summary>Nets exports that came in files of their own. Null if their intervals differ from the imports'.</summary>
    public static Reading[]? Add(Reading[] imports, Reading[] exports)
    {
        var byStart = exports.ToDictionary(reading => reading.Start);
        return imports.Length == 0 ? exports
            : imports.Any(reading => byStart.GetValueOrDefault(reading.Start, reading).Seconds != reading.Seconds) ? null
            : Array.ConvertAll(imports, reading => byStart.TryGetValue(reading.Start, out var export)
                ? new Reading(reading.Start, reading.Kw + export.Kw, reading.Seconds, reading.Estimated || export.Estimated)
                : reading);
    }

    /// <summary>
    /// Adds up a home's channels, each in order of time, with exports negative whichever sign the file gives them.
    /// </summary>
    /// <param name="needsAll">
    /// Whether every channel must have a value, as registers do; tariffs of interval values take turns.
    /// </param>
    public static MeterRow[] Sum(List<MeterRow[]> channels, bool needsAll)
    {
        channels.RemoveAll(rows => rows.Length == 0);
        if (channels is [[{ Channel: >= 0 }, ..] only])
        {
            return only;
        }

        var hasImports = channels.Exists(rows => rows[0].Channel >= 0);
        return [.. channels.SelectMany(rows => rows).GroupBy(row => row.Time).OrderBy(same => same.Key).Select(same =>
        {
            var known = same.Where(row => !double.IsNaN(row.Value)).ToList();

            // An export of zero says nothing of an import that is missing.
            var isKnown = needsAll ? known.Count == same.Count() && (!hasImports || known.Exists(row => row.Channel >= 0))
                : known.Exists(row => row.Channel >= 0 || row.Value != 0 || !hasImports);
            return same.First() with
            {
                Value = isKnown ? known.Sum(row => row.Channel < 0 ? -Math.Abs(row.Value) : row.Value) : double.NaN,
                Estimated = known.Exists(row => row.Estimated),
            };
        })];
    }
}
