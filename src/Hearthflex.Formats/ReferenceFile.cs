using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats;

/// <summary>A wanted change of consumption, as <c>time,kw</c>.</summary>
internal static class ReferenceFile
{
    private static readonly Duration Step = Duration.FromMinutes(5), Longest = Duration.FromDays(7);

    /// <summary>Each value holds until the next row, and the last as long as the one before it.</summary>
    public static TimeSeries Read(string path, DateTimeZone? zone)
    {
        using var table = new Table(path);
        int time = table.Require("time"), kw = table.Require("kw");
        var rows = new SortedList<Instant, double>();
        while (table.Next())
        {
            if (!rows.TryAdd(
                table.Time(time, zone) ?? throw table.Empty(time), table.Number(kw, -1e7, 1e7) ?? throw table.Empty(kw)))
            {
                throw table.Error(time, "comes twice. Keep one of the rows.");
            }
        }

        if (rows.Count < 2 || rows.Keys[^1] - rows.Keys[0] > Longest)
        {
            throw new InputException(
                $"{path}: a reference needs two rows or more, within 7 days. End a step with a row of 0 kW.");
        }

        var start = rows.Keys[0];
        var row = 0;
        var values = new float[(int)Math.Ceiling((rows.Keys[^1] + (rows.Keys[^1] - rows.Keys[^2]) - start) / Step)];
        for (var step = 0; step < values.Length; step++)
        {
            while (row + 1 < rows.Count && rows.Keys[row + 1] <= start + Step * step + Step / 2)
            {
                row++;
            }

            values[step] = (float)rows.Values[row];
        }

        return new TimeSeries(start, Step, values);
    }
}
