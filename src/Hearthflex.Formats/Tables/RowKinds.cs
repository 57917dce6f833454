namespace Hearthflex.Formats.Tables;

internal enum RowKind
{
    Data,
    Aside,
    OtherHeader,
}

/// <summary>
/// Tells data from what people and portals put between and below it. What is in doubt is data, so it is read or refused.
/// </summary>
internal static class RowKinds
{
    private static readonly string[] Totals =
    [
        "total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "zwischensumme", "somme",
        "totaal", "ialt",
        "totalt", "summa", "average", "mean", "mittelwert", "moyenne", "gemiddelde", "minimum", "maximum",
    ];

    /// <param name="row">Has a cell that is not empty.</param>
    public static RowKind Of(string[] row, string[] headerKeys, int dateColumn)
    {
        var date = row.ElementAtOrDefault(dateColumn) ?? "";
        if (date is [>= '0' and <= '9', ..] && (row.Length > 1 || LooseStamp.Is(date)))
        {
            return RowKind.Data;
        }

        var first = row.First(cell => cell != "");
        var filled = row.Count(cell => cell != "");
        if (row.Select(Table.Key).Where(key => key != "").SequenceEqual(headerKeys.Where(key => key != "")))
        {
            return RowKind.Aside;
        }

        var isNote = filled == 1 && first == row[0] && (first[0] == '#' || first.Contains(' '));
        if (dateColumn < 0)
        {
            return isNote && row.Length == 1 && headerKeys.Length > 1 && first[0] == '#' ? RowKind.Aside : RowKind.Data;
        }

        return LooseStamp.Is(date) ? RowKind.Data
            : isNote || first[0] == '#' || Totals.Contains(Table.Key(first.Split(' ')[0])) || Totals.Contains(Table.Key(first))
                ? RowKind.Aside
            : row.Length == headerKeys.Length && Layout.NamesTime(row) && !row.Any(Numbers.Is) ? RowKind.OtherHeader
            : RowKind.Data;
    }
}
