using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>Places a meter table's rows in time, and gathers what their stamps say of the interval.</summary>
internal sealed class MeterClock(Table table, TimeColumns times, DateTimeZone? zone)
{
    private const int Hour = 3600, Day = NodaConstants.SecondsPerDay;

    private readonly Dictionary<long, int> _lengths = [];
    private (long From, long Until, int Offset) _plainClock;
    private long _first = long.MaxValue, _second = long.MaxValue, _last = long.MinValue;

    /// <summary>The zone, once a stamp has needed it.</summary>
    public DateTimeZone? UsedZone { get; private set; }

    /// <summary>How many rows covered more than an hour.</summary>
    public int Totals { get; private set; }

    public int? StatedSeconds => _lengths.Count > 0 ? (int)_lengths.MaxBy(length => length.Value).Key : null;

    /// <summary>
    /// Whole days stamped at the end run from one interval past midnight to midnight; null if they are not whole days.
    /// </summary>
    public bool? EndsByDays => _second == long.MaxValue || _second - _first > Hour ? null
        : _first % Day == _second - _first && _last % Day == 0 ? true
        : _first % Day == 0 && (_last + _second - _first) % Day == 0 ? false
        : null;

    /// <summary>Whether the clock showed the current row's stamp twice.</summary>
    public bool InRepeatedHour { get; private set; }

    /// <summary>Whether the clock skipped the current row's stamp.</summary>
    public bool InSkippedHour { get; private set; }

    /// <summary>The current row's time in Unix seconds; false for a total over a longer time.</summary>
    public bool TryRead(out long time)
    {
        var stamp = times.Start();
        var clock = stamp.ClockSeconds;
        time = clock;
        if (times.HasEnd && times.End() is { } end && IsTotal(stamp, end))
        {
            Totals++;
            return false;
        }

        if (clock < _second && clock != _first)
        {
            _second = Math.Max(clock, _first);
            _first = Math.Min(clock, _first);
        }

        _last = Math.Max(_last, clock);
        InRepeatedHour = InSkippedHour = false;
        if (stamp.Offset is { } offset)
        {
            time -= offset.Seconds;
            return true;
        }

        if (clock < _plainClock.From || clock >= _plainClock.Until)
        {
            LookUp(stamp);
        }

        time -= _plainClock.Offset;
        return true;
    }

    private bool IsTotal(Stamp start, Stamp end)
    {
        // An end of 00:59 means 01:00, and a change of the clocks adds an hour.
        var seconds = end.ClockSeconds - start.ClockSeconds - ((end.Offset - start.Offset)?.Seconds ?? 0);
        seconds = seconds % 60 == 59 ? seconds + 1 : seconds % 300 == 240 ? seconds + 60 : seconds;
        if (Intervals.IsValid(seconds))
        {
            _lengths[seconds] = _lengths.GetValueOrDefault(seconds) + 1;
        }

        return seconds > 2 * Hour;
    }

    private void LookUp(Stamp stamp)
    {
        UsedZone = zone ?? throw table.Error(times.Column, Cells.NeedsZone);
        var mapping = UsedZone.MapLocal(stamp.Local);

        // Stamps more than two days from a change of the clocks need no look-up.
        var period = mapping.EarlyInterval;
        _plainClock = (
            period.HasStart ? period.Start.ToUnixTimeSeconds() + 2 * Day : long.MinValue,
            period.HasEnd ? period.End.ToUnixTimeSeconds() - 2 * Day : long.MaxValue,
            period.WallOffset.Seconds);
        InRepeatedHour = mapping.Count == 2;
        InSkippedHour = mapping.Count == 0;
    }
}
