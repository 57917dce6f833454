using System.Globalization;
using NodaTime.Text;

namespace Hearthflex.Homes;

/// <summary>A period of local time in which the utility keeps a home's appliance off, day after day.</summary>
/// <param name="First">The first weekday on which it starts; the days may run over the weekend.</param>
internal readonly record struct LockPeriod(
    LocalTime From, LocalTime Until, IsoDayOfWeek First = IsoDayOfWeek.Monday, IsoDayOfWeek Last = IsoDayOfWeek.Sunday)
{
    /// <summary>The text of a home that is said to have no locks.</summary>
    public const string None = "none";

    private static readonly LocalTimePattern Clock = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    public double Minutes => ((Until.TickOfDay - From.TickOfDay) / (double)NodaConstants.TicksPerMinute + 1440) % 1440;

    public static string Format(IEnumerable<LockPeriod> periods) =>
        string.Join(';', periods) is { Length: > 0 } text ? text : None;

    /// <summary>Such as <c>08:00-10:00;Mon-Fri 19:00-21:00</c>; null if it is no such list.</summary>
    public static LockPeriod[]? Parse(string text)
    {
        if (text.Trim().Equals(None, StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        var parts = text.Replace('–', '-')
            .Split([';', ',', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        LockPeriod[] periods = [.. parts.Select(ParseOne).OfType<LockPeriod>()];
        return periods.Length == parts.Length && periods.Length > 0 ? periods : null;
    }

    /// <summary>Whether two of them overlap or meet, so that one lock would count as two, with too short a rest.</summary>
    public static bool Overlap(IEnumerable<LockPeriod> periods)
    {
        var start = Instant.FromUtc(2024, 1, 1, 0, 0);
        var week = new Interval(start, start + Duration.FromDays(8));
        var locks = periods.SelectMany(period => period.Around(week, DateTimeZone.Utc)).OrderBy(each => each.Start).ToList();
        return locks.Zip(locks.Skip(1)).Any(pair => pair.Second.Start <= pair.First.End);
    }

    public bool StartsOn(IsoDayOfWeek day) => (day - First + 7) % 7 <= (Last - First + 7) % 7;

    /// <summary>Each lock that could touch <paramref name="window"/>.</summary>
    public IEnumerable<Interval> Around(Interval window, DateTimeZone zone)
    {
        var period = this;
        return new QuietHours(From, Until).Around(window, zone).Where(each => period.StartsOn(each.Start.InZone(zone).DayOfWeek));
    }

    public override string ToString()
    {
        var days = (Last - First + 7) % 7 == 6 ? "" : First == Last ? $"{Name(First)} " : $"{Name(First)}-{Name(Last)} ";
        return string.Create(CultureInfo.InvariantCulture, $"{days}{From:HH:mm}-{Until:HH:mm}");
    }

    private static string Name(IsoDayOfWeek day) => day.ToString()[..3];

    private static LockPeriod? ParseOne(string text)
    {
        static string[] Ends(string range) => range.Split('-', StringSplitOptions.TrimEntries);
        static IsoDayOfWeek Day(string name) =>
            Enum.GetValues<IsoDayOfWeek>().FirstOrDefault(day => Name(day).Equals(name, StringComparison.OrdinalIgnoreCase));

        var firstDigit = Math.Max(0, text.AsSpan().IndexOfAnyInRange('0', '9'));
        var days = firstDigit == 0 ? [IsoDayOfWeek.Monday, IsoDayOfWeek.Sunday] : Array.ConvertAll(Ends(text[..firstDigit]), Day);
        var times = Array.ConvertAll(Ends(text[firstDigit..].Replace("24:00", "0:00")), Clock.Parse);
        return times is [{ Success: true } from, { Success: true } until] && from.Value != until.Value
            && days.Length <= 2 && !days.Contains(IsoDayOfWeek.None)
            ? new LockPeriod(from.Value, until.Value, days[0], days[^1])
            : null;
    }
}
