using System.Text.RegularExpressions;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>What each column of a meter table is for, by its name and its first rows. A column that is not there is -1.</summary>
internal sealed class MeterColumns
{
    private readonly Table _table;
    private readonly string[] _words;
    private readonly List<int> _free;

    public MeterColumns(Table table, TimeColumns times, ImportOptions options)
    {
        _table = table;
        HeaderLine = table.Line;
        if (table.Header.Count(LooseStamp.IsClock) >= 23 && !table.Header.Any(Numbers.Is))
        {
            throw table.Error("each time of day has a column of its own. Download or save the table with one row for each time.");
        }

        _words = [.. table.Header.Select(Words.Fold)];
        Array.ForEach(["home", "kwh", "wh", "kw", "w"], name => table.Find(name));
        string[] given = [.. options.Columns, .. options.ExportColumns];
        bool IsGiven(int column) => given.Any(name => Table.Key(name) == Table.Key(table.Header[column]));
        _free = [.. Enumerable.Range(0, _words.Length).Except(times.All).Where(column => table.Header[column] != "")];
        bool IsId(int column) => Words.Unit(_words[column]) is null && !IsGiven(column) && !table.Sample(column).Any(IsDecimal);
        Home = table.Find("home", "home_id") is >= 0 and var plain && _free.Remove(plain) ? plain
            : new[] { Words.Home(), Words.Connection(), Words.MeterId() }
                .Select(pattern => Take(pattern, column => IsId(column) && table.Sample(column).Any() && !IsCount(column)))
                .FirstOrDefault(column => column >= 0, -1);
        Unit = Take(Words.UnitColumn(), _ => true);
        Substitute = Take(Words.Substitute(), _ => true);
        Flags = _free.FindAll(
            column => Words.Quality().IsMatch(_words[column]) && !Words.Other().IsMatch(_words[column]) && IsId(column));
        _free.RemoveAll(Flags.Contains);

        // Our own format's values are net already, and its further columns describe the home.
        bool IsBareUnit(int column) => _words[column] is "kwh" or "wh" or "kw" or "w";
        var isPlain = table.Find("time") >= 0 && _free.Exists(IsBareUnit);
        Kinds = _free.FindAll(column => IsKind(column) && !IsGiven(column)
            && (!isPlain || Home < 0
            || table.Sample(column).Any(cell => new Channel("", cell, "") is { Certainty: > 0 } or { IsTariff: true })));
        if (Kinds.Count == 0 && !isPlain)
        {
            bool NamesFuel(int column) => Home < 0 && table.Sample(column).Any()
                && table.Sample(column).All(cell => Words.Fuel().IsMatch(Words.Fold(cell)));
            Kinds = [.. _free.Where(
                column => !IsGiven(column) && (NamesFuel(column) || TellsRowsApart(column, [.. times.All, Home, Unit]))).Take(1)];
        }

        Values = _free.Except(Kinds)
            .Where(column => IsGiven(column) || IsNumeric(column) || Words.Unit(_words[column]) is not null)
            .ToList();

        var channels = Values.ConvertAll(column => new Channel(table.Header[column], "", ""));
        IsWide = Home < 0 && options.Home is null && given.Length == 0 && Kinds.Count == 0 && Unit < 0
            && AreHomes(channels, options.Unit);
        if (IsWide)
        {
            Values = _free;
            if (Values.GroupBy(column => table.Header[column]).FirstOrDefault(same => same.Count() > 1) is { } twice)
            {
                throw table.Error($"two columns are named '{twice.Key}'. Give each home one column.");
            }
        }
        else if (Values.Exists(IsGiven))
        {
            Values = Values.FindAll(IsGiven);
        }
        else
        {
            var named = channels.Exists(channel => channel is { IsNamed: true, IsOther: false });
            Values = [.. Values.Where((_, i) => !channels[i].IsOther && (channels[i].IsNamed || !named))];
            Values.RemoveAll(column => isPlain && !IsBareUnit(column) && !Words.Export().IsMatch(_words[column]));
        }

        if (Values.Count == 0)
        {
            throw table.Error($"no column holds electric energy or power. Name it kwh, wh, kw or w, or give {Input.ColumnName}.");
        }
    }

    public int HeaderLine { get; }

    public int Home { get; }

    public int Unit { get; }

    /// <summary>Holds an estimate where the measured value is empty.</summary>
    public int Substitute { get; }

    public List<int> Flags { get; }

    /// <summary>Columns that say what a row measures, such as its direction, tariff or fuel.</summary>
    public List<int> Kinds { get; }

    public List<int> Values { get; }

    /// <summary>Whether each column of values is a home.</summary>
    public bool IsWide { get; }

    /// <summary>The only column of flags, or else the next after the values.</summary>
    public int FlagOf(int column) =>
        Flags.Count == 1 ? Flags[0] : Flags.FirstOrDefault(flag => flag > column, Flags.FirstOrDefault(-1));

    /// <summary>
    /// True if a register beside the values has risen by each of them at its stamp, false if at the next; else null.
    /// </summary>
    public bool? EndsByRegister()
    {
        var registers = Values.FindAll(column => Words.Register().IsMatch(_words[column]));
        if (registers.Count == 0 || registers.Count == Values.Count)
        {
            return null;
        }

        double[] Column(int column) => [.. _table.Peek.Select(row => double.TryParse(
            row.ElementAtOrDefault(column)?.Replace(',', '.'), System.Globalization.CultureInfo.InvariantCulture, out var value)
                ? value : double.NaN)];
        double[] register = Column(registers[0]), used = Column(Values.Except(registers).First());
        var isFalling = register.FirstOrDefault(double.IsFinite) > register.LastOrDefault(double.IsFinite);
        int Matches(bool later) => Enumerable.Range(1, Math.Max(0, used.Length - 1))
            .Count(i => Math.Abs(Math.Abs(register[i] - register[i - 1]) - used[later != isFalling ? i : i - 1]) < 0.0015);
        return Matches(true) == Matches(false) || 2 * Math.Max(Matches(true), Matches(false)) < used.Length - 1
            ? null : Matches(true) > Matches(false);
    }

    /// <summary>
    /// Most names say nothing of what is measured, or nothing but the unit that the user gave for such a table.
    /// </summary>
    private static bool AreHomes(List<Channel> channels, MeterUnit? unit) => channels.Exists(channel => channel.Unit is not null)
        ? channels.Count > 1 && channels.TrueForAll(channel => unit is not null && channel.Unit == unit
            && channel is { Certainty: 0, IsNet: false, IsTariff: false, IsTotal: false, IsRegister: false, IsOther: false })
        : channels.Exists(channel => channel is { IsNamed: false, IsOther: false })
            && 2 * channels.Count(channel => channel.IsNamed && !channel.IsTariff) < channels.Count(channel => !channel.IsOther);

    private static bool IsDecimal(string cell) => Numbers.Is(cell) && cell.AsSpan().ContainsAny('.', ',') && !cell.Contains('E');

    private bool IsCount(int column) => _words[column] == "id" && _table.Sample(column).Distinct().Count() == _table.Peek.Count;

    private bool IsNumeric(int column) =>
        _table.Sample(column).Take(50).ToList() is var cells && (cells.Count == 0 || cells.Exists(Numbers.Is)
        || Words.Value().IsMatch(_words[column]) && cells.TrueForAll(cell => cell is "unavailable" or "unknown" or "-" or "NA"));

    private bool IsKind(int column)
    {
        var cells = _table.Sample(column).Distinct().Take(20).ToList();
        return cells.Count > 0 && (Words.Kind().IsMatch(_words[column])
            ? !cells.Exists(IsDecimal)
                && (!cells.Exists(Numbers.Is) || (cells.Count <= 4 && cells.TrueForAll(cell => cell.Length == 1)))
            : !cells.Exists(Numbers.Is)
                && cells.TrueForAll(cell => new Channel("", cell, "") is { Certainty: > 0 } or { IsOther: true })
                && cells.Exists(cell => new Channel("", cell, "").Certainty > 0));
    }

    /// <summary>Whether most times have several rows that differ in this column of text, and so are no duplicates.</summary>
    private bool TellsRowsApart(int column, int[] keys)
    {
        if (_table.Sample(column).Any(Numbers.Is))
        {
            return false;
        }

        var times = _table.Peek.ToLookup(
            row => string.Join('\n', keys.Select(row.ElementAtOrDefault)), row => row.ElementAtOrDefault(column));
        return 2 * times.Count(cells => cells.Distinct().Count() > 1) > times.Count;
    }

    private int Take(Regex pattern, Func<int, bool> fits)
    {
        var found = _free.FirstOrDefault(column => pattern.IsMatch(_words[column]) && fits(column), -1);
        _free.Remove(found);
        return found;
    }
}
