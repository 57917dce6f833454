namespace Hearthflex.Formats.Tables;

/// <summary>Reads the cells of a table's current row as values. An empty cell is null, or NaN for a number.</summary>
internal static class Cells
{
    public static readonly Problem NeedsZone = ((Problem)(
        $"has no offset, and no zone is known. "
        + $"Give {Input.Zone}, such as {Input.Zone:Europe/Zurich} or {Input.Zone:UTC}.")).As(ProblemCode.NeedsZone);

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static string? Text(this Table table, int column) => table[column] is { IsEmpty: false } text ? text.ToString() : null;

    public static string Id(this Table table, int column) => table.CheckId(table.Text(column) ?? throw table.Empty(column));

    /// <summary>Refuses a name that would count a spreadsheet's sum as a home, or split a home by a mark nobody sees.</summary>
    public static string CheckId(this Table table, string id)
    {
        if (id.ToUpperInvariant() is "TOTAL" or "GRAND TOTAL" or "SUM")
        {
            throw table.Error($"'{id}' looks like a sum. Remove or rename it.");
        }

        if (id.Any(char.IsControl))
        {
            throw table.Error($"the name '{id}' has a control character. Remove it.");
        }

        table.CheckSpelling(id);
        return id;
    }

    public static InputException Empty(this Table table, int column) =>
        table.Error($"the cell in column '{table.Header[column]}' is empty. Fill it in, or remove the row.");

    public static double Number(this Table table, int column)
    {
        // Plain decimals are nearly all there is, and dividing two exact doubles rounds as the full parser does.
        var text = table[column];
        var digits = 0L;
        int count = 0, mark = -1;
        for (var i = text is ['-', ..] ? 1 : 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]) && ++count < PowersOfTen.Length)
            {
                digits = digits * 10 + text[i] - '0';
            }
            else if (text[i] == table.Numbers.MarkOf(column) && mark < 0)
            {
                mark = i;
            }
            else
            {
                return table.Numbers.Parse(column);
            }
        }

        return count == 0 ? double.NaN : (text[0] == '-' ? -digits : digits) / PowersOfTen[mark < 0 ? 0 : text.Length - 1 - mark];
    }

    public static double? Number(
        this Table table, int column, double least, double most, string remedy = "Correct it or leave it empty.") =>
        table.Number(column) switch
        {
            double.NaN => null,
            var value when value >= least && value <= most => value,
            _ => throw table.Error(column, $"is not between {least} and {most}. {remedy}"),
        };

    public static bool? Flag(this Table table, int column) => table.Text(column)?.ToLowerInvariant() switch
    {
        null => null,
        "1" or "true" or "yes" or "y" or "ja" or "wahr" or "oui" or "vrai" or "waar" or "sand" or "sann" or "sant" => true,
        "0" or "false" or "no" or "n" or "nein" or "falsch" or "non" or "faux" or "nee" or "onwaar" or "nej" or "nei" or "falsk"
            or "usann" or "falskt" => false,
        _ => throw table.Error(column, "is not known. Write true or false."),
    };

    public static T? Choice<T>(this Table table, int column)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>();
        return table.Text(column) is not { } text ? null
            : Array.FindIndex(choices, choice => Table.Key(choice.ToString()) == Table.Key(text)) is >= 0 and var index
            ? choices[index]
            : throw table.Error(
                column, $"is not known. Write one of: {string.Join(", ", choices.Select(choice => TableWriter.Name(choice)))}.");
    }

    public static Stamp ReadStamp(this Table table, int column) =>
        Stamp.Parse(table[column]) ?? table.ParseStamp(column, table[column].ToString());

    /// <param name="text">The cell, or a part of it.</param>
    public static Stamp ParseStamp(this Table table, int column, string text) =>
        LooseStamp.Parse(text, () => table.DateOrder(column)) ?? throw (text == ""
            ? table.Empty(column)
            : table.Error(column, "is not a time from 1970 to 2200. Write it as 2025-01-06T17:00:00Z or 2025-01-06 18:00."));

    /// <summary>Whether a spreadsheet would take the text for a formula, were its leading apostrophes gone.</summary>
    public static bool IsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    /// <summary>Takes off what keeps a cell text in a spreadsheet: '=1, '0123 or ="0123".</summary>
    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> text) => text switch
    {
        ['\'', .. var rest] when IsFormula(rest) || rest.TrimStart('\'') is [>= '0' and <= '9', ..] => rest,
        ['=', '"', .. var inner, '"'] => inner,
        _ => text,
    };

    public static Instant? Time(this Table table, int column, DateTimeZone? zone)
    {
        if (table[column].IsEmpty)
        {
            return null;
        }

        var stamp = table.ReadStamp(column);
        zone ??= stamp.Offset is null ? throw table.Error(column, NeedsZone) : DateTimeZone.Utc;
        return table.Locate(() => stamp.In(zone));
    }

    /// <summary>Adds the file and line to an error of <paramref name="parse"/>.</summary>
    public static T Locate<T>(this Table table, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (InputException error)
        {
            throw table.Error(error.Problem);
        }
    }
}
