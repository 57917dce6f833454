namespace Hearthflex.Formats.Tables;

/// <summary>
/// Gives the stamps of one series their instants. The order of the rows tells the two passes of the repeated hour apart.
/// </summary>
internal sealed class LocalTimes(Table table, int column, DateTimeZone? zone)
{
    private readonly HashSet<long> _repeated = [];
    private long? _previous;
    private bool _falling, _turnedBack;

    /// <summary>Null for a time that the clocks skip, which only an empty row may have.</summary>
    public Instant? Of(Stamp stamp, bool isEmpty)
    {
        if (stamp.Offset is not null)
        {
            return stamp.In(DateTimeZone.Utc);
        }

        var mapping = (zone ?? throw table.Error(column, Cells.NeedsZone)).MapLocal(stamp.Local);
        var step = stamp.ClockSeconds - _previous ?? 0;
        _previous = stamp.ClockSeconds;
        if (mapping.Count < 2)
        {
            _falling = step == 0 ? _falling : step < 0;
            _turnedBack = false;
            return mapping.Count == 1 ? mapping.Single().ToInstant() : isEmpty ? null : table.Locate(() => stamp.In(zone));
        }

        _turnedBack |= Math.Abs(step) < 3600 && (_falling ? step > 0 : step < 0) && _repeated.Contains(stamp.ClockSeconds - step);
        _falling = Math.Abs(step) >= 3600 ? step < 0 : _falling || (step < 0 && !_turnedBack);
        var isAgain = !_repeated.Add(stamp.ClockSeconds) || _turnedBack;
        return (isAgain == _falling ? mapping.First() : mapping.Last()).ToInstant();
    }
}
