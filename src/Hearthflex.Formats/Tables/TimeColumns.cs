using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Hearthflex.Formats.Tables;

/// <summary>Finds the columns that say when a row holds, from their names and content, and reads them.</summary>
internal sealed partial class TimeColumns
{
    private readonly Table _table;
    private readonly int _date, _clock, _endDate = -1, _endClock = -1;
    private readonly Offset? _offset;
    private readonly int? _firstHour;
    private long _earliest = long.MaxValue, _latest = long.MinValue;

    public TimeColumns(Table table)
    {
        _table = table;

        // Refuses two columns of this name.
        table.Find("time");
        var usable = Enumerable.Range(0, table.Header.Count).Where(column => !OtherWord().IsMatch(Words(table.Header[column])))
            .ToList();
        bool IsNamed(int column) => IsName(table.Header[column]);
        bool Mostly(int column, Func<string, bool> test) =>
            table.Sample(column).Take(20).ToList() is { Count: > 0 } cells && 2 * cells.Count(test) >= cells.Count;

        // A number is a time only where the column's name says so.
        var dates = usable.FindAll(
            column => Mostly(column, cell => (IsNamed(column) || !Numbers.Is(cell)) && LooseStamp.Is(cell)));
        var clocks = usable.FindAll(
            column => Mostly(column, cell => (IsNamed(column) || !Numbers.Is(cell)) && LooseStamp.IsClock(cell)));
        dates = dates.Count > 0 ? [.. dates.OrderBy(Rank)] : [table.Require("time", "timestamp", "datetime")];
        bool IsEnd(int column) =>
            EndWord().IsMatch(Words(table.Header[column])) && !StartWord().IsMatch(Words(table.Header[column]));
        int First(List<int> columns, bool end) => columns.FirstOrDefault(column => IsEnd(column) == end, -1);

        _date = First(dates, false);
        _clock = First(clocks, false);
        _endDate = First(dates, true);
        _endClock = First(clocks, true);
        if (_date >= 0
            && table.Sample(_date).Any(cell => cell.Contains(':') && !cell.Contains("00:00", StringComparison.Ordinal)))
        {
            _clock = -1;
        }
        else if (_date < 0 || (_clock < 0 && _endClock >= 0))
        {
            _date = _endDate >= 0 ? _endDate : _date;
            _clock = _endClock;
            _endDate = -1;
            _endClock = -1;
            NamesEnd = true;
        }

        if (_clock < 0 && _endDate < 0 && !NamesEnd && !table.Sample(_date).Any(cell => cell.Contains(':') || Numbers.Is(cell))
            && usable.Find(column => FirstHour(column) is not null) is var hours && FirstHour(hours) is { } firstHour)
        {
            _clock = hours;
            _firstHour = firstHour;
            clocks = [hours];
        }

        _offset = OffsetIn(table.Header[_date]) ?? (_clock >= 0 ? OffsetIn(table.Header[_clock]) : null)
            ?? (SaysUtc(table) ? Offset.Zero : null);
        HasEnd = _endDate >= 0 || _endClock >= 0
            || table.Sample(Column).Any(cell => LooseStamp.SplitRange(cell).Until is not null);
        All = [.. dates, .. clocks];

        int Rank(int column) =>
            OffsetIn(table.Header[column]) is not null ? 0
            : Table.Key(table.Header[column]) == "time" ? 1
            : IsNamed(column) ? 2
            : 3;
    }

    /// <summary>The column to name in a message.</summary>
    public int Column => _clock >= 0 ? _clock : _date;

    /// <summary>Every column of dates or times, used or not.</summary>
    public int[] All { get; }

    public bool HasEnd { get; }

    /// <summary>Whether the only time is named as an interval's end. <see cref="Start"/> then gives that.</summary>
    public bool NamesEnd { get; }

    public static bool IsName(string name) => name.Length < 200 && Words(name) is var words
        && (TimeWord().IsMatch(words) || StartWord().IsMatch(words) || EndWord().IsMatch(words));

    /// <summary>The offset in a name such as "HourUTC" or "Time (GMT+1)".</summary>
    public static Offset? OffsetIn(string name) => Utc().Match(name) is not { Success: true } match ? null
        : !match.Groups[1].Success ? Offset.Zero
        : Stamp.Parse($"2000-01-01 00:00{match.Groups[1]}{match.Groups[2].Value.PadLeft(2, '0')}{match.Groups[3]}")?.Offset;

    /// <summary>For values that are stamped at the start of their interval.</summary>
    public static TimeColumns OfStarts(Table table) => new TimeColumns(table) is { NamesEnd: false } times ? times
        : throw table.Error(
            "the only time is named as an end. Add the start of each interval, or name the column 'time' if it is that.");

    public Stamp Start()
    {
        if (_clock >= 0)
        {
            return Admit(On(From(_date), _date, _clock, From(_clock)));
        }

        return Admit(Stamp.Parse(_table[_date]) ?? _table.ParseStamp(_date, From(_date)));
    }

    /// <summary>
    /// The end as written, which may be 00:59 for 01:00. A bare clock time before the start is on the next day.
    /// </summary>
    public Stamp? End()
    {
        var column = _endClock >= 0 ? _endClock : _endDate >= 0 ? _endDate : Column;
        var text = !HasEnd ? null : column == Column ? LooseStamp.SplitRange(_table[column].ToString())
            .Until : _table.Text(column);
        if (text is null)
        {
            return null;
        }

        var isClock = LooseStamp.IsClock(text);
        var date = _endDate >= 0 ? _endDate : _date;
        var start = Start();
        var end = isClock ? On(From(date), date, column, text) : _table.ParseStamp(column, text);
        var nextDay = isClock && _endDate < 0 && start.ClockSeconds - end.ClockSeconds > 2 * 3600;
        return new Stamp(end.ClockSeconds + (nextDay ? 86400 : 0), end.Offset ?? (isClock ? start.Offset : _offset));
    }

    private static string Words(string name) => WordBreak().Replace(name, " ").ToLowerInvariant();

    /// <summary>Whether a note or a column says that the times are in UTC.</summary>
    private static bool SaysUtc(Table table) => table.Notes.Any(row => UtcNote().IsMatch(Table.Key(string.Concat(row))))
        || table.Header.Index().Any(column => UtcNote().IsMatch(Table.Key(column.Item) + "utc")
            && table.Sample(column.Index).Distinct().ToList() is ["UTC"]);

    /// <summary>0 for a column of hours 0 to 23 or 00-01 to 23-24, 1 for hours 1 to 24; else null.</summary>
    private int? FirstHour(int column) =>
        !HourWord().IsMatch(Words(_table.Header[column]).Trim()) || _table.Sample(column).Select(HourOf).ToList() is not { } hours
            || hours.Contains(null) || hours.Contains(0) == hours.Contains(24) ? null : hours.Contains(0) ? 0 : 1;

    private static int? HourOf(string cell) =>
        HourNumber().Match(cell) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>Checks the stamp against the others, and gives it the offset that the header states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stamp Admit(Stamp stamp)
    {
        _earliest = Math.Min(_earliest, stamp.ClockSeconds);
        _latest = Math.Max(_latest, stamp.ClockSeconds);
        if (_latest - _earliest > Limits.Years * 366L * 86400)
        {
            throw TooFarApart();
        }

        return new Stamp(stamp.ClockSeconds, stamp.Offset ?? _offset);
    }

    private InputException TooFarApart() =>
        _table.Error(_date, $"is over {Limits.Years} years from another time of the file. Check the years.");

    private string From(int column) => LooseStamp.SplitRange(_table[column].ToString()).From;

    private Stamp On(string date, int dateColumn, int clockColumn, string clock)
    {
        var day = _table.ParseStamp(dateColumn, date);
        clock = _firstHour is { } first && HourOf(clock) - first is >= 0 and < 24 and var hour ? $"{hour}:00" : clock;
        var time = Stamp.Parse($"1970-01-01 {clock}")
            ?? (LooseStamp.IsoClock(clock) is { } iso ? Stamp.Parse($"1970-01-01 {iso}") : null);
        return clock == "" ? throw _table.Empty(clockColumn)
            : time is { } known ? new Stamp(day.ClockSeconds - day.ClockSeconds % 86400 + known.ClockSeconds, known.Offset)
            : throw _table.Error(clockColumn, "is not a time of day. Write it as 18:00.");
    }

    [GeneratedRegex(
        @"^(timezone|tz|zeitzone|fuseauhoraire|tijdzone|tids+[sz]one?"
        + @"|(all)?time(stamp)?s(are)?(in)?|(alle)?zeit(en|angaben)in)utc$")]
    private static partial Regex UtcNote();

    [GeneratedRegex(@"^(hour( ending)?|time|stunde|heure|uur|timme)$")]
    private static partial Regex HourWord();

    [GeneratedRegex(@"^([0-9]{1,2})(\s*[-–]\s*[0-9]{1,2})?$")]
    private static partial Regex HourNumber();

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(
        @"\b(date\w*|time(stamp)?|hour|day|period\w*|interval\w*|ts|dt|epoch|unix\w*|utc|mtu|last (changed|updated)|\w*datum\w*"
        + @"|\w*zeitpunkt|(uhr|start|end)?zeit|zeit(stempel|raum)|tag|stunde|horodat\w+|heure|jour|période"
        + @"|tijd\w*|uur|dato|dag|tid"
        + @"|tidspunkt|tidpunkt|tidsstempel|klokke\w*|klockslag|timme)\b")]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"\b(start\w*|from|begin\w*|von|ab|début|debut|van(af)?|fra|från)\b")]
    private static partial Regex StartWord();

    [GeneratedRegex(@"\b(end(e|ing|time|date|zeit\w*|datum)?|to|until|bis|fin|tot|eind\w*|till?|slutt?(tid\w*|dat\w+)?)\b")]
    private static partial Regex EndWord();

    [GeneratedRegex(@"\b(revision|revised|issued|created|modified|published|duration|dauer|durée|run ?time|sunrise|sunset)\b")]
    private static partial Regex OtherWord();

    [GeneratedRegex(@"(?:UTC|GMT|(?<!\p{L})(?:utc|gmt)|Utc)(?!\p{L})(?:\s*([+-])([0-9]{1,2})(:?[0-9]{2})?)?")]
    private static partial Regex Utc();
}
