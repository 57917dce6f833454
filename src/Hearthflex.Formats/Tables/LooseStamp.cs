using System.Globalization;
using System.Text.RegularExpressions;

namespace Hearthflex.Formats.Tables;

internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>Dates and times as portals and spreadsheets write them.</summary>
internal static partial class LooseStamp
{
    /// <summary>Spreadsheets count days from 30 December 1899.</summary>
    private const double SerialOf1970 = 25569;

    private static readonly string[] Months =
    [
        "jan jän", "feb fév fev", "mar mär mrz mrt maa", "apr avr", "may mai mei maj", "jun juin",
        "jul juil", "aug aoû aou", "sep", "oct okt", "nov", "dec dez déc des",
    ];

    /// <param name="order">Asked only for a date that is written with the year last and the month as a number.</param>
    public static Stamp? Parse(string text, Func<DateOrder> order)
    {
        if (Stamp.Parse(text) is { } iso)
        {
            return iso;
        }

        if (text.Length > 64 || DateAndRest().Match(text) is not { Success: true } match)
        {
            return FromNumber(text);
        }

        var first = match.Groups["a"].Value;
        var second = match.Groups["b"].Value;
        var third = match.Groups["c"].Value;
        var isYearFirst = first.Length == 4 && char.IsDigit(first[0]);
        var isMonthFirst = !isYearFirst && (char.IsLetter(first[0]) || (char.IsDigit(second[0]) && order() == DateOrder.Mdy));
        var year = isYearFirst ? first : third;
        var month = isMonthFirst ? first : second;
        var day = isYearFirst ? third : isMonthFirst ? second : first;

        // In 25-01-06 the year may be first or last.
        if (year.Length is not (2 or 4)
            || (year.Length == 2 && char.IsDigit(month[0]) && text[match.Groups["b"].Index - 1] == '-'))
        {
            return null;
        }

        year = year.Length == 4 ? year : (year[0] >= '7' ? "19" : "20") + year;
        var rest = match.Groups["rest"].Value;
        return (rest == "" ? "" : IsoClock(rest)) is { } clock
            ? Stamp.Parse($"{year}-{MonthOf(month)}-{day.PadLeft(2, '0')} {clock}")
            : null;
    }

    /// <summary>Whether the text is a date, a date and time, or a range of them, with day and month in either order.</summary>
    public static bool Is(string text) =>
        (Parse(SplitRange(text).From, () => DateOrder.Dmy) ?? Parse(SplitRange(text).From, () => DateOrder.Mdy)) is not null;

    public static bool IsClock(string text) => IsoClock(SplitRange(text).From) is not null;

    /// <summary>The order that a date proves. Nobody writes the month first with dots.</summary>
    public static DateOrder? OrderOf(string text) =>
        DateAndRest().Match(text) is { Success: true } match && match.Groups["a"].Length < 3
            && int.TryParse(match.Groups["a"].Value, out var first) && int.TryParse(match.Groups["b"].Value, out var second)
            ? Proven(first, second, isDotted: text[match.Groups["b"].Index - 1] == '.')
            : null;

    public static (string From, string? Until) SplitRange(string text) =>
        text.Length < 130 && Range().Match(text) is { Success: true } match
            ? (match.Groups[1].Value, match.Groups[2].Value) : (text, null);

    /// <summary>"6:30 PM" is "18:30:00". An offset is kept.</summary>
    public static string? IsoClock(string text)
    {
        if (Clock().Match(text) is not { Success: true } match || !(match.Groups["m"].Success || match.Groups["half"].Success))
        {
            return null;
        }

        var hour = int.Parse(match.Groups["h"].Value, CultureInfo.InvariantCulture);
        hour = match.Groups["half"].Value.ToUpperInvariant() switch
        {
            "" => hour,
            var half => hour > 12 ? 99 : hour % 12 + (half == "P" ? 12 : 0),
        };
        var zone = match.Groups["zone"].Value.ToUpperInvariant();
        if (zone != "" && Stamp.HoursOf(zone) is null)
        {
            return null;
        }

        var offset = match.Groups["offset"].Success ? match.Groups["offset"].Value : zone;
        return $"{hour:00}:{match.Groups["m"].Value.PadLeft(2, '0')}:{match.Groups["s"].Value.PadLeft(2, '0')}{offset}";
    }

    private static string MonthOf(string month) => char.IsDigit(month[0]) ? month.PadLeft(2, '0')
        : $"{1 + Array.FindIndex(Months, names => StartsWithOneOf(month, names)):00}";

    private static bool StartsWithOneOf(string text, string names) =>
        names.Split(' ').Any(name => text.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    private static DateOrder? Proven(int first, int second, bool isDotted) =>
        first > 12 ? DateOrder.Dmy
        : second > 12 ? DateOrder.Mdy
        : isDotted ? DateOrder.Dmy
        : null;

    /// <summary>20250106 to 20250106180000, seconds or milliseconds since 1970, or a spreadsheet's count of days.</summary>
    private static Stamp? FromNumber(string text)
    {
        if (text is ['2', '0', ..] or ['1', '9', '9', ..] && text.Length is 8 or 10 or 12 or 14 && text.All(char.IsAsciiDigit))
        {
            var full = text.PadRight(14, '0');
            return Stamp.Parse($"{full[..4]}-{full[4..6]}-{full[6..8]} {full[8..10]}:{full[10..12]}:{full[12..]}");
        }

        return !double.TryParse(
            text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? null
            : number switch
            {
                // Days are often rounded to five decimals, which is nearly a second.
                > 32874 and < 73051 => new Stamp((long)Math.Round((number - SerialOf1970) * 86400 / 5) * 5, null),
                > 6e8 and < 4.1e9 => new Stamp((long)number, Offset.Zero),
                > 6e11 and < 4.1e12 => new Stamp((long)(number / 1000), Offset.Zero),
                _ => null,
            };
    }

    [GeneratedRegex(
        @"^(?:\p{L}{2,10}\.?,? )??(?<a>[0-9]{1,4}|\p{L}{3,10})(?:[./-]|\.? )(?<b>[0-9]{1,2}|\p{L}{3,10})(?:[./-]|[.,]? )"
        + @"(?<c>[0-9]{1,4})(?:(?:,?\s+(?:kl\.? )?|T)(?<rest>.+))?$")]
    private static partial Regex DateAndRest();

    [GeneratedRegex(
        @"^(?<h>[0-9]{1,2})(?:[:.h](?<m>[0-9]{2})(?:[:.](?<s>[0-9]{2})(?:[.,][0-9]+)?)?)?\s*(?:(?<half>[ap])\.?m\.?|Uhr)?"
        + @"\s*(?<zone>Z|[A-Z]{3,4})?(?<offset>[+-][0-9]{2}(?::?[0-9]{2})?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^(.+?)(?:\s+(?:-|–|to|bis|à|au|tot|til|till)\s+|(?<=^[0-9]{1,2}[:.][0-9]{2})[-–]|(?<=:[0-9]{2}Z?)[/–])([0-9].+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Range();
}
