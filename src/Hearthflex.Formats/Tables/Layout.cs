using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Hearthflex.Formats.Tables;

/// <summary>Where a table begins among a file's first lines, and what separates its cells.</summary>
/// <param name="DateColumn">A column that has a date in every row of data, or -1.</param>
/// <param name="Evidence">How many rows of data speak for this layout.</param>
internal sealed partial record Layout(char Separator, List<string[]> Rows, int HeaderRow, int DateColumn, int Evidence)
{
    /// <summary>The time is among the first columns, even where thousands of homes follow.</summary>
    private const int LeadingColumns = 30;

    public static SepReaderOptions Options(char separator) =>
        new Sep(separator).Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true });

    /// <param name="keys">
    /// If any, the header is the first line with one of these names. Else it is the one above the dates.
    /// </param>
    public static Layout? Find(List<string> lines, string[] keys) => ",;\t|"
        .Where(mark => mark == ',' || lines.Exists(line => line.Contains(mark)))
        .Select(mark => Find(mark, lines.ConvertAll(line => Split(line, mark)), keys))
        .MaxBy(layout => (layout?.Evidence, layout?.Rows[layout.HeaderRow].Length));

    public static bool NamesTime(string[] row) =>
        row.Count(cell => cell != "") > 1 && !row[0].StartsWith('#') && row.Take(LeadingColumns).Any(TimeColumns.IsName)
        && !row.Take(LeadingColumns).Any(IsWrittenDate);

    /// <summary>
    /// The header's names with the units of the row below it, as in "Bezug (kWh)"; null if that is no row of units.
    /// </summary>
    public string[]? HeaderWithUnits() =>
        DateColumn >= 0 && Rows.ElementAtOrDefault(HeaderRow + 1) is { } units && units.Length == Rows[HeaderRow].Length
            && units.Skip(1).Any(Unit().IsMatch) && !units.Any(cell => Numbers.Is(cell) || LooseStamp.Is(cell))
            ? [.. Rows[HeaderRow].Zip(
                units, (name, unit) => unit.Any(char.IsLetter) ? $"{name} ({unit.Trim('(', ')', '[', ']')})" : name)]
            : null;

    private static Layout? Find(char separator, List<string[]> rows, string[] keys)
    {
        var filled = Enumerable.Range(0, rows.Count).Where(i => rows[i].Any(cell => cell.Any(char.IsLetterOrDigit))
            && !rows[i][0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)).ToList();
        if (filled.Count == 0)
        {
            return null;
        }

        var keyed = keys.Length == 0 ? -1 : filled.FirstOrDefault(i => rows[i].Any(cell => keys.Contains(Table.Key(cell))), -1);
        var plain = new Layout(separator, rows,
            keyed >= 0 ? keyed : filled.FirstOrDefault(i => !rows[i][0].StartsWith('#'), filled[0]), -1, keyed >= 0 ? 1 : 0);
        if (keys.Length > 0)
        {
            return plain;
        }

        var headers = filled.FindAll(i => NamesTime(rows[i]));
        if (headers.Count == 0)
        {
            headers = [.. filled.TakeWhile(i => !rows[i].Take(LeadingColumns).Any(IsWrittenDate)).TakeLast(1)];
        }

        var sections = headers.Select((header, n) =>
        {
            var dated = filled.Where(i => i > header && i < (n + 1 < headers.Count ? headers[n + 1] : rows.Count))
                .Select(i => DateIn(rows[i], rows[header])).Where(column => column >= 0).ToList();
            return new Layout(separator, rows, header, dated.FirstOrDefault(-1), dated.Count);
        }).Where(section => section.Evidence > 0).ToList();

        // A title block may be a small table too. The data is the longest one, from its first header on.
        return sections.MaxBy(section => (section.Evidence, section.HeaderRow)) is not { } longest ? plain
            : sections.First(section => section.DateColumn == longest.DateColumn
                && rows[section.HeaderRow].Length == rows[longest.HeaderRow].Length
                && rows[section.HeaderRow].Count(name => name != "") == rows[longest.HeaderRow].Count(name => name != "")) with
            { Evidence = longest.Evidence };
    }

    private static int DateIn(string[] row, string[] header) =>
        Enumerable.Range(0, Math.Min(LeadingColumns, Math.Min(row.Length, header.Length)))
        .FirstOrDefault(i => row[i] is [>= '0' and <= '9', ..] or [_, _, _, _, _, _, _, _, ..] && LooseStamp.Is(row[i])
            && (!Numbers.Is(row[i]) || TimeColumns.IsName(header[i])), -1);

    private static bool IsWrittenDate(string cell) => cell.Length >= 6 && LooseStamp.Is(cell) && !Numbers.Is(cell);

    private static string[] Split(string line, char separator)
    {
        if (!line.Contains('"'))
        {
            return line.Split(separator, StringSplitOptions.TrimEntries);
        }

        using var reader = Options(separator).FromText(line);
        return reader.MoveNext() ? Array.ConvertAll(reader.Current[..].ToStringsArray(), cell => cell.Trim()) : [""];
    }

    [GeneratedRegex(@"^[(\[]?(k?Wh?|MWh|°[CF]|\S+/[kM]Wh)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
