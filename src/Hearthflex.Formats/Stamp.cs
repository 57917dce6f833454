using System.Runtime.CompilerServices;
using NodaTime.Text;

namespace Hearthflex.Formats;

/// <summary>An ISO 8601 date or date and time, as written: it names an instant only if it has an offset.</summary>
/// <param name="ClockSeconds">What the clock shows, in seconds since it showed 1970-01-01 00:00.</param>
internal readonly record struct Stamp(long ClockSeconds, Offset? Offset)
{
    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;

    public LocalDateTime Local => Instant.FromUnixTimeSeconds(ClockSeconds).InUtc().LocalDateTime;

    public static string Format(Instant time) => InstantPattern.General.Format(time);

    /// <summary>Takes a space for the T, and leaves seconds optional. A fraction of a second is dropped.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        int year = Digits(ref text, 4), month = Field(ref text, '-'), day = Field(ref text, '-');
        int hour = 0, minute = 0, second = 0;
        if (text is ['T' or 't' or ' ', ..])
        {
            text = text[1..];
            hour = Digits(ref text, text is [_, ':', ..] ? 1 : 2);
            minute = Field(ref text, ':');
            second = text is [':', ..] ? Field(ref text, ':') : 0;
            text = text is ['.', ..] ? text[1..].TrimStart("0123456789") : text;
        }

        if (year is < 1970 or > 2200 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || minute is < 0 or > 59 || second is < 0 or > 59 || hour < 0 || hour > (minute + second == 0 ? 24 : 23))
        {
            return null;
        }

        var clock = (new DateOnly(year, month, day).DayNumber - EpochDay) * 86400L + hour * 3600 + minute * 60 + second;
        return text.IsEmpty ? new Stamp(clock, null) : ParseOffset(text.TrimStart()) is { } offset ? new Stamp(clock, offset) : null;
    }

    /// <summary>The one instant that this names.</summary>
    public Instant In(DateTimeZone zone) => Offset is { } offset ? Local.WithOffset(offset).ToInstant() : zone.MapLocal(Local) switch
    {
        { Count: 1 } mapping => mapping.Single().ToInstant(),
        { Count: 0 } => throw new InputException($"The clocks of {zone.Id} skip {Local:uuuu-MM-dd HH:mm}. Check the time and --zone."),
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
        text = text[1..];
        var hours = Digits(ref text, 2);
        var minutes = text.IsEmpty ? 0 : text[0] == ':' ? Field(ref text, ':') : Digits(ref text, 2);
        return sign != 0 && text.IsEmpty && hours is >= 0 and < 18 && minutes is >= 0 and < 60
            ? NodaTime.Offset.FromSeconds(sign * (hours * 3600 + minutes * 60))
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Field(ref ReadOnlySpan<char> text, char mark)
    {
        if (text.IsEmpty || text[0] != mark)
        {
            return -1;
        }

        text = text[1..];
        return Digits(ref text, 2);
    }

    /// <summary>Consumes a number of this many digits; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ref ReadOnlySpan<char> text, int count)
    {
        var value = 0;
        for (var i = 0; i < count; i++)
        {
            if (i == text.Length || !char.IsAsciiDigit(text[i]))
            {
                return -1;
            }

            value = value * 10 + text[i] - '0';
        }

        text = text[count..];
        return value;
    }
}
