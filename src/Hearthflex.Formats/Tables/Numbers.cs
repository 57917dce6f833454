using System.Globalization;
using System.Text.RegularExpressions;

namespace Hearthflex.Formats.Tables;

/// <summary>Tells a table's decimal marks from its thousands marks, column by column, from its first rows.</summary>
internal sealed partial class Numbers(Table table, DecimalMark? stated)
{
    private readonly char[] _marks = [.. table.Header.Select(_ => (char?)stated ?? '\0')];
    private readonly bool?[] _grouped = new bool?[table.Header.Count];
    private readonly string?[] _units = new string?[table.Header.Count];

    public static bool Is(string text) => Plain().IsMatch(text) || Grouped().IsMatch(text);

    /// <summary>A column's decimal mark, or \0 until one has been needed.</summary>
    public char MarkOf(int column) => _marks[column];

    /// <summary>Lets a column's numbers end in the unit of energy or power that its first rows have, as in "1.2 kWh".</summary>
    public void AllowUnits()
    {
        foreach (var row in table.Peek)
        {
            for (var column = 0; column < Math.Min(row.Length, _units.Length); column++)
            {
                _units[column] ??= Split(row[column]).Unit;
                row[column] = WithoutUnit(column, row[column]);
            }
        }
    }

    /// <summary>The unit that <see cref="AllowUnits"/> found in a column's cells, if any.</summary>
    public string? UnitOf(int column) => column < 0 ? null : _units[column];

    /// <summary>Takes off the column's unit, and no other.</summary>
    public string WithoutUnit(int column, string cell)
    {
        if (_units[column] is null)
        {
            return cell;
        }

        var (number, unit) = Split(cell);
        return unit == _units[column] ? number : cell;
    }

    public double Parse(int column)
    {
        var text = WithoutUnit(column, table[column].ToString()).Replace('\u2212', '-');
        if (text.ToUpperInvariant() is "NA" or "N/A" or "#N/A" or "#NV" or "NAN" or "NULL" or "NONE" or "--" or "---" or "–"
            or "UNKNOWN" or "UNAVAILABLE")
        {
            return double.NaN;
        }

        if (!Is(text))
        {
            throw NotANumber(column);
        }

        if (text.AsSpan().ContainsAny('.', ','))
        {
            var mark = _marks[column] = _marks[column] != 0 ? _marks[column] : Decide(column, text) ?? throw Ambiguous(column);
            var other = mark == '.' ? ',' : '.';
            if (Proof(text) == other
                || (text.Contains(other) && Proof(text) is null && !(_grouped[column] ??= IsGrouped(column, mark))))
            {
                throw stated is null ? Ambiguous(column)
                    : table.Error(
                        column, $"contradicts {Input.Decimal} {TableWriter.Name(stated)}. "
                            + $"Write every number with the same decimal mark.");
            }

            text = text.Replace(other.ToString(), "").Replace(mark, '.');
        }

        text = string.Concat(text.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('\'' or '’')));
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw NotANumber(column);
    }

    /// <summary>The decimal mark that a number proves: 0,123 and 1.234,5 do, 1,234 does not.</summary>
    private static char? Proof(string text)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        return last < 0 || Either().IsMatch(text) || !Is(text) ? null
            : text.IndexOf(text[last]) == last ? text[last] : text[last] == '.' ? ',' : '.';
    }

    private static char? Proof(IEnumerable<string> cells) => cells.Select(Proof).FirstOrDefault(mark => mark is not null);

    private static (string Number, string? Unit) Split(string cell)
    {
        var unit = UnitAtEnd().Match(cell);
        var number = unit.Success ? cell[..unit.Index].TrimEnd() : cell;
        return unit.Success && Is(number.Replace('\u2212', '-')) ? (number, unit.Value.ToLowerInvariant()) : (cell, null);
    }

    private IEnumerable<string> Scan(int column) => table.Scan(column).Select(cell => WithoutUnit(column, cell));

    private char? Decide(int column, string text)
    {
        if (Proof(table.Sample(column).Append(text)) is { } proven)
        {
            return proven;
        }

        var mark = text.Contains(',') ? ',' : '.';
        if (mark == '.' && table.Separator == ',' && !table.Peek.Any(row => row.Any(cell => Proof(cell) == ',')))
        {
            return mark;
        }

        // Beside 987, 1.234 may well be the next thousand.
        var hasHundreds = table.Sample(column)
            .Any(cell => cell.TrimStart('-') is { Length: 3 } digits && digits.All(char.IsAsciiDigit));
        var elsewhere = Proof(table.Peek.SelectMany(row => row.Where((cell, i) => i != table.DateColumn)));
        return elsewhere == mark || (elsewhere is not null && hasHundreds) ? elsewhere
            : Proof(Scan(column)) ?? (elsewhere is null && !hasHundreds && mark != table.Separator ? mark : null);
    }

    /// <summary>Whether 1,234 may be taken for a thousand, rather than for a row typed with the other decimal mark.</summary>
    private bool IsGrouped(int column, char mark) => stated is not null || !table.Sample(column).Any(cell => cell.Contains(mark))
        || Scan(column).Any(cell => cell.Contains('.') && cell.Contains(','));

    private InputException Ambiguous(int column) => table.Error(
        column,
        $"may have a thousands mark or a decimal mark. "
        + $"Give {Input.Decimal:point} or {Input.Decimal:comma}, or write every number as 1234.5.");

    private InputException NotANumber(int column) =>
        _units[column] is not null && Split(table[column].ToString()).Unit is not null
        ? table.Error(column, "has another unit than the rows above. Write the whole column in one unit.")
        : table.Error(column, "is not a number. Write it as 1234.5, without a unit, or leave the cell empty.");

    // mWh is not MWh, and 12W may be the number of a flat.
    [GeneratedRegex(@"(MW[hH]|[kK]?[wW][hH]|[kK][wW]|(?<=\s)W)$")]
    private static partial Regex UnitAtEnd();

    [GeneratedRegex(@"^[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?$")]
    private static partial Regex Plain();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Either();
}
