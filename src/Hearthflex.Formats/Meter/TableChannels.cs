using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>The channels of one table, found as its rows go by.</summary>
internal sealed class TableChannels(Table table, MeterColumns columns, ImportOptions options, RowSpool spool)
{
    /// <summary>No meter has more registers: such a column holds something else.</summary>
    private const int MostChannels = 200;

    private readonly string _notes = string.Join('\n', table.Notes.Select(row => Words.Fold(string.Join(' ', row))));
    private readonly Dictionary<(int Section, string Kind), Channel?[]> _byKind = [];
    private readonly List<Channel> _all = [];
    private readonly string[] _given = [.. options.Columns, .. options.ExportColumns];
    private readonly int[] _kinds = [.. columns.Kinds.Append(columns.Unit).Where(column => column >= 0)];
    private readonly Dictionary<string, Dictionary<Channel, long>> _valuesByHome = [];
    private readonly bool _homesMayDiffer = columns.Home >= 0
        && (columns.Kinds.Count > 0 || columns.Unit >= 0 || columns.Values.Count > 1);
    private (int Section, Channel?[]? Channels) _latest;

    public bool AssumedUnit { get; private set; }

    public HashSet<string> LeftOut { get; } = [];

    /// <summary>What <see cref="Choose"/> took for each home, where homes may have different tariffs.</summary>
    public Dictionary<string, HashSet<short>> OfHomes { get; } = [];

    /// <summary>Notes that a home has a value in a channel.</summary>
    public void Count(string home, Channel channel)
    {
        channel.Values++;
        if (_homesMayDiffer)
        {
            var values = _valuesByHome.GetValueOrDefault(home) ?? (_valuesByHome[home] = []);
            values[channel] = values.GetValueOrDefault(channel) + 1;
        }
    }

    /// <summary>
    /// A series of energy that was not taken although its name does not say what it is, so that it may be the export.
    /// </summary>
    public Channel? Unexplained(List<Channel> chosen) => chosen.Exists(channel => channel.IsExport || channel.IsNet) ? null
        : _all.Except(chosen)
            .FirstOrDefault(
                channel => channel is { Certainty: 0, Values: > 0, IsTariff: false, IsTotal: false, IsRegister: false }
            && channel.Unit is not null && channel.Unit == chosen[0].Unit);

    /// <summary>For each column of values in the current row; null for one that is left out.</summary>
    public Channel?[] OfRow()
    {
        if (_kinds.Length == 0 && _latest.Channels is { } same && _latest.Section == table.Section)
        {
            return same;
        }

        return OfKind();
    }

    /// <summary>Those that count, once all rows are read, and their unit.</summary>
    public (List<Channel> Channels, MeterUnit Unit) Choose()
    {
        if (_given.FirstOrDefault(name => !_all.Exists(channel => Matches(channel, name))) is { } unknown)
        {
            throw new InputException(
                $"{table.Path}: no column or kind of row is named '{unknown}'. Check {Input.Column} and {Input.ExportColumn}.");
        }

        if (_all.Count == 0)
        {
            throw new InputException(
                $"{table.Path}: there are no values of electricity below the header. Check that it is the right file.");
        }

        var inUnit = _all.FindAll(channel => options.Unit is null || (channel.Unit ?? options.Unit) == options.Unit);
        if (inUnit.Count == 0 && _all.Exists(channel => Table.Key(channel.Name) == Table.Key($"{channel.Unit}")))
        {
            throw new InputException(
                $"{table.Path}: the column '{_all[0].Name}' contradicts {Input.Unit} {TableWriter.Name(options.Unit!.Value)}. "
                + $"Leave {Input.Unit} out, or rename the column.");
        }

        var chosen = _given.Length > 0 ? _all : ChooseAmong(inUnit.Count > 0 ? inUnit : _all);
        if (options.Unit is { } given && chosen.Exists(channel => channel.HasUnitInCells && channel.Unit != given))
        {
            throw new InputException(
                $"{table.Path}: the unit in the cells contradicts {Input.Unit} {TableWriter.Name(given)}. Leave it out.");
        }

        var units = chosen.Select(channel => channel.Unit).OfType<MeterUnit>().Distinct().ToList();
        if (units.Count > 1)
        {
            throw new InputException(
                $"{table.Path}: the values are in both {units[0]} and {units[1]}. Save each unit as a file of its own.");
        }

        return (chosen, options.Unit ?? (units.Count == 1 ? units[0] : UnstatedUnit(chosen)));
    }

    private static bool Matches(Channel channel, string name) => Table.Key(name) == Table.Key(channel.Column)
        || $" {Words.Fold(channel.Kind)} ".Contains($" {Words.Fold(name)} ", StringComparison.Ordinal);

    private List<Channel> ChooseAmong(List<Channel> usable)
    {
        var taken = new HashSet<Channel>();
        foreach (var (home, values) in _valuesByHome)
        {
            var chosen = Channel.Choose(usable.FindAll(values.ContainsKey), channel => values[channel], table.Path);
            OfHomes[home] = [.. chosen.Select(channel => channel.Id)];
            taken.UnionWith(chosen);
        }

        return taken.Count > 0 ? usable.FindAll(taken.Contains) : Channel.Choose(usable, channel => channel.Values, table.Path);
    }

    private MeterUnit UnstatedUnit(List<Channel> chosen)
    {
        // Megawatt-hours above a table may well be its total, and say nothing of its rows.
        if (_notes.Split('\n').Select(Words.Unit).OfType<MeterUnit>().Except([MeterUnit.Mwh]).ToList() is [var noted])
        {
            return noted;
        }

        // Tariffs and OBIS registers count energy, and Wh taken for kWh would be refused as too much.
        AssumedUnit = chosen.TrueForAll(
            channel => (channel.IsTariff && chosen.Count > 1) || Words.EnergyObis().IsMatch(Words.Fold(channel.Name)));
        return AssumedUnit ? MeterUnit.Kwh : throw new InputException(
            $"{table.Path}, line {columns.HeaderLine}: the file does not name its unit. Give {Input.Unit} kwh, wh, kw or w.");
    }

    private Channel?[] OfKind()
    {
        var kind = string.Join(' ', _kinds.Select(table.Text).OfType<string>());
        if (!_byKind.TryGetValue((table.Section, kind), out var channels))
        {
            _byKind[(table.Section, kind)] = channels = [.. columns.Values.Select(column => OfColumn(column, kind))];
        }

        _latest = (table.Section, channels);
        return channels;
    }

    private Channel? OfColumn(int column, string kind)
    {
        var channel = Find(columns.IsWide ? "" : table.Header[column], kind);
        foreach (var source in column == columns.Values[0] ? new[] { column, columns.Substitute } : [column])
        {
            if (table.Numbers.UnitOf(source) is { } text && channel?.TryTakeUnitOfCells(Words.Unit(text)!.Value) == false)
            {
                throw table.Error(
                    $"the cells of column '{table.Header[source]}' are in {text}, but its name or another column says "
                    + $"{TableWriter.Name(channel.Unit!.Value)}. Use one unit throughout.");
            }
        }

        return channel;
    }

    private Channel? Find(string column, string kind)
    {
        var channel = _all.Find(known => known.Column == column && known.Kind == kind);
        if (channel is not null)
        {
            return channel;
        }

        channel = new Channel(column, kind, _notes);
        var namesKinds = _given.Any(name => table.Find(name) < 0);
        if (namesKinds ? !_given.Any(name => Matches(channel, name)) : _given.Length > 0
            ? new Channel("", kind, "").IsOther : channel.IsOther)
        {
            LeftOut.Add(channel.Name);
            return null;
        }

        var isExport = _given.Length > 0 && (namesKinds || kind == "")
            ? options.ExportColumns.Any(name => Matches(channel, name)) : channel.IsExport;
        channel.Id = spool.ChannelOf(columns.Values.Count == 1 && _all.Count == 0 && kind == "" ? "" : channel.Name, isExport);
        _all.Add(channel);
        return _all.Count <= MostChannels
            ? channel : throw table.Error($"there are over {MostChannels} kinds of row. Remove the column that names them.");
    }
}
