using System.Runtime.CompilerServices;
using NodaTime.Text;

namespace Hearthflex.Formats.Tables;

/// <summary>An ISO 8601 date or date and time, as written: it names an instant only if it has an offset.</summary>
/// <param name="ClockSeconds">What the clock shows, in seconds since it showed 1970-01-01 00:00.</param>
internal readonly record struct Stamp(long ClockSeconds, Offset? Offset)
{
    /// <summary>Unix time starts here.</summary>
    private const int FirstYear = 1970;

    /// <summary>A later year is a typing error.</summary>
    private const int LastYear = 2200;

    /// <summary>In days since 1970. Looking them up spares each row the calendar's arithmetic.</summary>
    private static readonly int[] MonthStarts = FindMonthStarts();

    public LocalDateTime Local => Instant.FromUnixTimeSeconds(ClockSeconds).InUtc().LocalDateTime;

    public static string Format(Instant time) => InstantPattern.General.Format(time);

    /// <summary>Takes a space for the T, and leaves seconds optional. A fraction of a second is dropped.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.Length < 10 || text[4] != '-' || text[7] != '-')
        {
            return null;
        }

        int century = TwoDigits(text, 0), ofCentury = TwoDigits(text, 2), month = TwoDigits(text, 5), day = TwoDigits(text, 8);
        var months = (century * 100 + ofCentury - FirstYear) * 12 + month - 1;
        if (ofCentury < 0 || month is < 1 or > 12 || months < 0 || months >= MonthStarts.Length - 1
            || day < 1 || day > MonthStarts[months + 1] - MonthStarts[months])
        {
            return null;
        }

        int hour = 0, minute = 0, second = 0;
        text = text[10..];
        if (text is ['T' or 't' or ' ', ..])
        {
            var isShortHour = text is [_, >= '0' and <= '9', ':', ..];
            hour = isShortHour ? text[1] - '0' : TwoDigits(text, 1);
            text = text[Math.Min(text.Length, isShortHour ? 2 : 3)..];
            minute = text is [':', ..] ? TwoDigits(text, 1) : -1;
            if (hour < 0 || minute < 0)
            {
                return null;
            }

            text = text[3..];
            if (text is [':', _, _, ..])
            {
                second = TwoDigits(text, 1);
                text = text[3..];
            }

            if (text is ['.', ..])
            {
                text = text[1..].TrimStart("0123456789");
            }
        }

        if (minute > 59 || second is < 0 or > 59 || hour > (minute + second == 0 ? 24 : 23))
        {
            return null;
        }

        var clock = (MonthStarts[months] + day - 1) * 86400L + hour * 3600 + minute * 60 + second;
        if (text is ['Z'])
        {
            return new Stamp(clock, NodaTime.Offset.Zero);
        }

        if (text.IsEmpty)
        {
            return new Stamp(clock, null);
        }

        return ParseOffset(text.TrimStart()) is { } offset ? new Stamp(clock, offset) : null;
    }

    /// <summary>The one instant that this names.</summary>
    public Instant In(DateTimeZone zone) =>
        Offset is { } offset ? Local.WithOffset(offset).ToInstant() : zone.MapLocal(Local) switch
        {
            { Count: 1 } mapping => mapping.Single().ToInstant(),
            { Count: 0 } =>
                throw new InputException($"The clocks of {zone.Id} skip {Local:uuuu-MM-dd HH:mm}. Check the time and {Input.Zone}."),
            var twice => throw new InputException(
                $"The clocks of {zone.Id} show {Local:uuuu-MM-dd HH:mm} twice. "
                + $"Add the offset: {twice.First().Offset:m} for the first time, {twice.Last().Offset:m} for the second."),
        };

    /// <summary>The offset that an abbreviation stands for. CST is left out: it is also China's.</summary>
    public static int? HoursOf(ReadOnlySpan<char> zone) => zone switch
    {
        "Z" or "z" or "UTC" or "GMT" or "WET" => 0,
        "CET" or "MEZ" or "BST" or "WEST" => 1,
        "CEST" or "MESZ" or "EET" => 2,
        "EEST" => 3,
        "EDT" => -4,
        "EST" or "CDT" => -5,
        "MDT" => -6,
        "MST" or "PDT" => -7,
        "PST" => -8,
        _ => null,
    };

    private static Offset? ParseOffset(ReadOnlySpan<char> text)
    {
        if (HoursOf(text) is { } named)
        {
            return NodaTime.Offset.FromHours(named);
        }

        var sign = text[0] switch { '+' => 1, '-' => -1, _ => 0 };
        var hours = TwoDigits(text, 1);
        var minutes = text switch
        {
            [_, _, _] => 0,
            [_, _, _, _, _] => TwoDigits(text, 3),
            [_, _, _, ':', _, _] => TwoDigits(text, 4),
            _ => -1,
        };
        return sign != 0 && hours is >= 0 and < 18 && minutes is >= 0 and < 60
            ? NodaTime.Offset.FromSeconds(sign * (hours * 3600 + minutes * 60))
            : null;
    }

    /// <summary>-1 if there are none at that place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<char> text, int at) =>
        at + 1 < text.Length && char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1])
            ? (text[at] - '0') * 10 + text[at + 1] - '0'
            : -1;

    private static int[] FindMonthStarts()
    {
        var first = new DateOnly(FirstYear, 1, 1);
        var starts = new int[(LastYear + 1 - FirstYear) * 12 + 1];
        for (var i = 0; i < starts.Length; i++)
        {
            starts[i] = first.AddMonths(i).DayNumber - first.DayNumber;
        }

        return starts;
    }
}
