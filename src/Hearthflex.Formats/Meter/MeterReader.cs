using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>Finds the layout of a meter table and passes its values to a spool.</summary>
internal sealed class MeterReader
{
    private readonly Table _table;
    private readonly ImportOptions _options;
    private readonly int _time, _home, _flag;
    private readonly (int Column, string? Home)[] _values;
    private (long From, long Until, int Offset) _plainClock;

    public MeterReader(Table table, ImportOptions options)
    {
        (_table, _options) = (table, options);
        _time = table.Require("time", "timestamp", "datetime");
        _home = table.Find("home", "home_id");
        _flag = table.Find("estimated", "quality");
        var others = Enumerable.Range(0, table.Header.Count).Except([_time, _home, _flag]).ToList();
        var named = Enum.GetValues<MeterUnit>().Where(unit => table.Find(unit.ToString()) >= 0).ToList();
        if (named.Count > 0)
        {
            var unit = options.Unit ?? named[0];
            Source = named.Contains(unit) ? new MeterSource(table.Path, unit) : throw table.Error(
                $"the column '{TableWriter.Name(named[0])}' contradicts --unit {TableWriter.Name(unit)}. "
                + "Leave --unit out, or rename the column.");
            _values = [(table.Find(unit.ToString()), options.Home)];
        }
        else
        {
            Source = new MeterSource(table.Path, options.Unit ?? throw table.Error(
                "no column is named kwh, wh, kw or w. Rename the column of values, or give --unit, as for one column per home."));
            _values = ValueColumns(others);
        }

        if (_home < 0 && _values[0].Home is null)
        {
            throw table.Error("there is no column 'home'. Add one, or name the home with --home ID.");
        }

        if (options.Cumulative && Source.Unit is MeterUnit.Kw or MeterUnit.W)
        {
            throw table.Error("the values are power, but --cumulative is for a register in kWh or Wh. Leave it out.");
        }
    }

    public MeterSource Source { get; }

    /// <param name="progress">Called now and then with the share of the file that has been read.</param>
    public void ReadInto(RowSpool spool, int file, Action<double> progress)
    {
        var tracks = _home < 0 ? Array.ConvertAll(_values, value => spool.TrackOf(value.Home)) : null;
        var unnamed = Enumerable.Range(0, _table.Header.Count).Where(column => tracks?.Length > 1 && _table.Header[column] == "").ToArray();
        RowSpool.Track? track = null;
        for (var sinceReport = 0; _table.Next(); sinceReport += _values.Length)
        {
            if (sinceReport > 100_000)
            {
                progress(_table.ShareRead);
                sinceReport = 0;
            }

            foreach (var column in unnamed)
            {
                if (!_table[column].IsEmpty)
                {
                    throw _table.Error($"column {column + 1} has a value but no name. Name its home in the header, or remove it.");
                }
            }

            if (ReadTime() is not var (time, repeated))
            {
                continue;
            }

            var estimated = _flag >= 0 && IsEstimated();
            for (var i = 0; i < _values.Length; i++)
            {
                track = tracks?[i] ?? TrackOfRow(spool, track);
                spool.Add(track, new MeterRow(time, _table.Number(_values[i].Column), file, _table.Line, estimated, repeated));
            }
        }
    }

    private (int, string?)[] ValueColumns(List<int> others)
    {
        others.RemoveAll(column => _table.Header[column] == "");
        if (others.Count == 0 || (others.Count > 1 && (_home >= 0 || _options.Home is not null)))
        {
            throw _table.Error("it is not clear which column holds the values. Name it kwh, wh, kw or w.");
        }

        if (others.GroupBy(column => _table.Header[column]).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw _table.Error($"two columns are named '{twice.Key}'. Give each home one column.");
        }

        return [.. others.Select(column => (column, (string?)(_options.Home ?? _table.CheckId(_table.Header[column]))))];
    }

    private RowSpool.Track TrackOfRow(RowSpool spool, RowSpool.Track? previous)
    {
        var home = _table[_home];
        var track = previous is not null && home.SequenceEqual(previous.Home) ? previous
            : home.IsEmpty ? throw _table.Empty(_home)
            : _options.Home is null || home.SequenceEqual(_options.Home) ? spool.TrackOf(home)
            : throw _table.Error(_home, $"contradicts --home {_options.Home}, which is for files that name no home. Leave it out.");
        if (track.Count == 0)
        {
            _table.CheckId(track.Home);
        }

        return track;
    }

    private bool IsEstimated() => _table[_flag] switch
    {
        "" or "0" or "false" => false,
        "true" => true,
        var text => text.ToString().ToLowerInvariant() switch
        {
            "a" or "actual" or "measured" => false,
            "e" or "estimated" or "s" or "substituted" => true,
            _ when _flag == _table.Find("estimated") => _table.Flag(_flag) == true,
            _ => throw _table.Error(_flag, "is not known. Write actual or estimated."),
        },
    };

    /// <summary>Null for a row that only fills the hour which the clocks skip.</summary>
    private (long Seconds, bool Repeated)? ReadTime()
    {
        var stamp = _table.ReadStamp(_time);
        if (stamp.Offset is { } offset)
        {
            return (stamp.ClockSeconds - offset.Seconds, false);
        }

        if (stamp.ClockSeconds >= _plainClock.From && stamp.ClockSeconds < _plainClock.Until)
        {
            return (stamp.ClockSeconds - _plainClock.Offset, false);
        }

        var mapping = (_options.Zone ?? throw _table.Error(_time, Cells.NeedsZone)).MapLocal(stamp.Local);
        if (mapping.Count == 0)
        {
            return _values.All(value => _table.Number(value.Column) is 0 or double.NaN) ? null : throw _table.Error(
                _time, $"is a time that the clocks of {mapping.Zone.Id} skip. Check --zone: the file may be in UTC or in winter time.");
        }

        // Stamps more than two days from a change of the clocks need no look-up.
        const int Margin = 2 * NodaConstants.SecondsPerDay;
        var period = mapping.EarlyInterval;
        _plainClock = (
            period.HasStart ? period.Start.ToUnixTimeSeconds() + Margin : long.MinValue,
            period.HasEnd ? period.End.ToUnixTimeSeconds() - Margin : long.MaxValue,
            period.WallOffset.Seconds);
        return (stamp.ClockSeconds - _plainClock.Offset, mapping.Count == 2);
    }
}
