using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>Passes a meter table's values to a spool, and says how it understood them.</summary>
internal sealed class MeterReader
{
    private readonly Table _table;
    private readonly ImportOptions _options;
    private readonly TimeColumns _times;
    private readonly MeterColumns _columns;
    private readonly MeterClock _clock;
    private readonly MeterFlags _flags;
    private readonly bool _isPlainHome;
    private (string Text, RowSpool.Telemetry? Telemetry) _latest = ("", null);

    public MeterReader(Table table, ImportOptions options)
    {
        _table = table;
        _options = options;
        table.AllowsSections = true;
        table.Numbers.AllowUnits();
        _times = new TimeColumns(table);
        _columns = new MeterColumns(table, _times, options);
        _clock = new MeterClock(table, _times, options.Zone);
        _flags = new MeterFlags(table);
        _isPlainHome = table.Find("home", "home_id") >= 0;
    }

    /// <summary>The home of a file that names none: "meter" for meter.csv.gz.</summary>
    private static string HomeOf(string path) =>
        Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).Trim();

    /// <param name="progress">Called now and then with the share of the file that has been read.</param>
    public MeterSource ReadInto(RowSpool spool, int file, Action<double> progress)
    {
        var header = _table.Header;
        var values = _columns.Values.ToArray();
        var channels = new TableChannels(_table, _columns, _options, spool);
        var flags = Array.ConvertAll(values, _columns.FlagOf);
        var tracks = _columns.Home >= 0 ? null : Array.ConvertAll(
            values,
            column => spool.TrackOf(_columns.IsWide ? _table.CheckId(header[column]) : _options.Home ?? HomeOf(_table.Path)));
        var unnamed = Enumerable.Range(0, header.Count).Where(column => _columns.IsWide && header[column] == "")
            .Except(_times.All)
            .ToArray();
        for (var sinceReport = 0; _table.Next(); sinceReport += values.Length)
        {
            if (sinceReport > 100_000)
            {
                progress(_table.ShareRead);
                sinceReport = 0;
            }

            if (_columns.IsWide && _table.Section > 0)
            {
                throw _table.Error("a table with other columns begins above this line. Save each table as a file of its own.");
            }

            foreach (var column in unnamed)
            {
                if (!_table[column].IsEmpty)
                {
                    throw _table.Error(
                        $"column {column + 1} has a value but no name. Name its home in the header, or remove it.");
                }
            }

            var ofRow = _clock.TryRead(out var time) ? channels.OfRow() : [];
            for (var i = 0; i < ofRow.Length; i++)
            {
                if (ofRow[i] is { } channel)
                {
                    var (value, estimated) = ReadValue(values[i], flags[i]);
                    var track = tracks?[i] ?? TrackOfRow(spool);
                    if (!double.IsNaN(value))
                    {
                        channels.Count(track.Home, channel);
                    }

                    spool.Add(track, new MeterRow(time, value, file, _table.Line, estimated, _clock.InRepeatedHour)
                    {
                        InSkippedHour = _clock.InSkippedHour,
                        Channel = channel.Id,
                    });
                }
            }
        }

        return Describe(header, channels);
    }

    private (double Value, bool Estimated) ReadValue(int column, int flag)
    {
        var quality = flag < 0 ? Quality.Actual : _flags.Read(flag);
        var value = quality == Quality.Missing || (!_isPlainHome && _table[column] is "unavailable" or "unknown")
            ? double.NaN : _table.Number(column);
        if (double.IsNaN(value) && column == _columns.Values[0] && HasSubstitute())
        {
            return (_table.Number(_columns.Substitute), true);
        }

        return (value, quality == Quality.Estimated);
    }

    private bool HasSubstitute() =>
        _table.Text(_columns.Substitute) is { } text && Numbers.Is(_table.Numbers.WithoutUnit(_columns.Substitute, text));

    private RowSpool.Telemetry TrackOfRow(RowSpool spool)
    {
        var text = _table[_columns.Home];
        if (_latest.Telemetry is { } same && text.SequenceEqual(_latest.Text))
        {
            return same;
        }

        // In a file sorted by time, the homes come round in the same order.
        if (_latest.Telemetry?.Next is { } next && _isPlainHome && _options.Home is null && text.SequenceEqual(next.Home))
        {
            _latest = (next.Home, next);
            return next;
        }

        return FindTelemetry(spool, text);
    }

    private RowSpool.Telemetry FindTelemetry(RowSpool spool, ReadOnlySpan<char> text)
    {
        // Portals guard long ids from spreadsheets as '123 or ="123".
        var home = text.IsEmpty ? throw _table.Empty(_columns.Home) : _isPlainHome ? text : text.Trim("'=\"");
        var track = _options.Home is null || home.SequenceEqual(_options.Home) ? spool.TrackOf(home)
            : !_isPlainHome && _latest.Telemetry is null ? spool.TrackOf(_options.Home)
            : throw _table.Error(
                _columns.Home, $"contradicts {Input.Home} {_options.Home}, which is for files of one home. Leave it out.");
        if (track.Count == 0)
        {
            _table.CheckId(track.Home);
        }

        _latest.Telemetry?.Next = track;
        _latest = (text.SequenceEqual(track.Home) ? track.Home : text.ToString(), track);
        return track;
    }

    private MeterSource Describe(IReadOnlyList<string> header, TableChannels channels)
    {
        if (_clock.Totals > 0 && _clock.StatedSeconds is null)
        {
            throw new InputException(
                $"{_table.Path}: every row covers more than an hour. Download hourly or quarter-hourly values.");
        }

        var (chosen, unit) = channels.Choose();
        if (_options.Cumulative == true && unit is MeterUnit.Kw or MeterUnit.W)
        {
            throw new InputException(
                $"{_table.Path}: the values are power, but {Input.Cumulative} is for a register in kWh or Wh. Leave it out.");
        }

        var timeName = Words.Fold(header[_times.Column]);
        var stated = _times.HasEnd ? false : _options.StampsAtEnd ?? (_times.NamesEnd ? true : null);
        var guessed = _columns.EndsByRegister()
            ?? (timeName == "time" && _times.All.Length == 1 || Words.Start().IsMatch(timeName) ? false
            : _clock.EndsByDays ?? Words.ReadAt().IsMatch(timeName));
        var unexplained = channels.Unexplained(chosen);
        (bool Holds, Problem Text)[] warnings =
        [
            (stated is null && guessed,
                $"the stamps were taken as the ends of their intervals. If they are starts, give {Input.Stamp:start}."),
            (channels.AssumedUnit, $"no unit is named, and kWh was assumed. If that is wrong, give {Input.Unit}."),
            (unexplained is not null, $"'{unexplained?.Name}' was left out. "
                + $"If it counts, give {Input.Column} and {Input.ExportColumn}."),
            (_clock.Totals > 0, $"totals over more than an hour were left out ({_clock.Totals:N0})."),
            (_flags.Unknown.Count > 0,
                $"values with unknown flags, such as '{_flags.Unknown.FirstOrDefault()}', were taken as measured."),
        ];
        string Use(int column) =>
            _times.All.Contains(column) ? "time" : column == _columns.Home ? "home" : column == _columns.Unit ? "unit"
            : _columns.Flags.Contains(column) ? "quality" : _columns.Kinds.Contains(column) ? "kind of row"
            : column == _columns.Substitute ? "estimate" : _columns.IsWide ? "a home's consumption" : "ignored";
        return new MeterSource(_table.Path, unit)
        {
            StampsAtEnd = stated ?? guessed,
            HomeOfName = _columns is { Home: < 0, IsWide: false } && _options.Home is null ? HomeOf(_table.Path) : null,
            Seconds = _clock.StatedSeconds,
            NamesRegister = chosen.TrueForAll(channel => channel.IsRegister),
            HasStateChanges = timeName is "last changed" or "last updated",
            Channels = chosen.Select(channel => channel.Id).ToHashSet(),
            ChannelsOfHomes = channels.OfHomes,
            Zone = _clock.UsedZone,
            Warnings = [.. warnings.Where(warning => warning.Holds).Select(warning => (Problem)$"{_table.Path}: {warning.Text}")],
            Columns =
            [
                .. header.Index().Where(column => column.Item != "" && !chosen.Exists(channel => channel.Column == column.Item))
                    .Select(column => new ColumnUse(column.Item, Use(column.Index))),
                .. chosen.Where(channel => channel.Name != "")
                .Select(channel => new ColumnUse(channel.Name, channel.Id < 0 ? "export" : "consumption")),
                .. channels.LeftOut.Select(name => new ColumnUse(name, "ignored")),
            ],
        };
    }
}
