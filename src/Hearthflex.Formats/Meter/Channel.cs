using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>One series of a meter table: a column, or the rows of one kind. Its name tells what it measures.</summary>
internal sealed class Channel
{
    /// <param name="kind">What the row says of itself, which counts for more than the column's name.</param>
    /// <param name="notes">What the file says above its header, which counts for less.</param>
    public Channel(string column, string kind, string notes)
    {
        Column = column;
        Kind = kind;
        Name = kind == "" ? column : $"{column}: {kind}";
        var words = Words.Fold(Name);
        Unit = Words.Unit(Words.Fold(kind)) ?? Words.Unit(words);
        IsOther = Words.Other().IsMatch(words);
        IsNet = Words.Net().IsMatch(words) && !Words.Export().IsMatch(words) && !Words.Import().IsMatch(words);
        IsTariff = Words.Tariff().IsMatch(words) || Words.Fold(kind) is "standard" or "general";
        IsTotal = Words.Total().IsMatch(words);
        IsRegister = Words.Register().IsMatch(Words.Fold(column));
        var direction = Direction(Words.Fold(kind)) ?? Direction(Words.Fold(column));
        IsNamed = direction is not null || IsNet || IsTariff || IsRegister || Words.Unit(words) is not null
            || Words.Value().IsMatch(words);
        (IsExport, Certainty) = IsNet ? (false, 0) : direction ?? (OnlyExports(notes), 0);
    }

    public string Column { get; }

    public string Kind { get; }

    public string Name { get; }

    public MeterUnit? Unit { get; private set; }

    public bool HasUnitInCells { get; private set; }

    public bool IsOther { get; }

    public bool IsNet { get; }

    public bool IsTariff { get; }

    public bool IsTotal { get; }

    public bool IsRegister { get; }

    public bool IsNamed { get; }

    public bool IsExport { get; }

    /// <summary>2 for a flow through the meter, 1 for consumption or production, which may be behind it, 0 for neither.</summary>
    public int Certainty { get; }

    public short Id { get; set; }

    public long Values { get; set; }

    /// <summary>The channels that add up to the net consumption, each kilowatt-hour once.</summary>
    /// <param name="values">How many values a channel has.</param>
    public static List<Channel> Choose(List<Channel> all, Func<Channel, long> values, string path)
    {
        var usable = Prefer(Prefer(all, channel => values(channel) > 0), channel => channel.IsNamed);

        // Megawatt-hours are likely to be rounded, so any other unit is better.
        var hasPower = usable.Exists(channel => channel.Unit is MeterUnit.Kw or MeterUnit.W);
        usable = Prefer(usable, one => one.Unit is MeterUnit.Kwh or MeterUnit.Wh || (one.Unit == MeterUnit.Mwh && !hasPower));
        usable = usable.GroupBy(one => one.IsExport).SelectMany(side => Prefer([.. side], one => one.Unit != MeterUnit.Mwh))
            .ToList();
        usable = Prefer(usable, channel => !channel.IsRegister);
        usable = Prefer(usable, channel => channel.IsNet);
        var chosen = new List<Channel>();
        foreach (var side in usable.GroupBy(channel => channel.IsExport))
        {
            var most = side.Max(channel => channel.Certainty);
            var best = side.Where(channel => channel.Certainty == most || channel.IsTariff || channel.IsTotal).ToList();
            var whole = Prefer(best.FindAll(channel => !channel.IsTariff), channel => channel.IsTotal);
            if (whole.Count > 1 || (whole is [var one] && best.Exists(part => part.IsTariff && values(part) > values(one))))
            {
                throw Unclear(best);
            }

            chosen.AddRange(whole.Count == 1 ? whole : best);
        }

        // Consumption beside an export may include what the roof supplied, and production beside an import may have
        // been used at home.
        var mayBeGross = chosen.Exists(channel => channel is { IsExport: false, Certainty: not 1 })
            ? chosen.Exists(channel => channel is { IsExport: true, Certainty: 1 })
            : chosen.Exists(channel => !channel.IsExport)
                && usable.Where(channel => channel.IsExport).DistinctBy(channel => channel.Certainty).Count() > 1;
        var mayLackExport = !chosen.Exists(channel => channel.IsExport)
            && usable.Except(chosen).Any(channel => !channel.IsTariff && Words.EitherWay().IsMatch(Words.Fold(channel.Name)));
        return mayBeGross || mayLackExport ? throw Unclear(usable) : chosen;

        InputException Unclear(List<Channel> channels) => new(
            $"{path}: it is not clear which of "
            + $"{string.Join(", ", channels.Take(6).Select(channel => $"'{channel.Name}'"))} to take. "
            + $"Name each that counts with {Input.Column}, and exports with {Input.ExportColumn}.");
    }

    /// <summary>False if the channel has another unit already.</summary>
    public bool TryTakeUnitOfCells(MeterUnit unit)
    {
        HasUnitInCells = true;
        Unit ??= unit;
        return Unit == unit;
    }

    private static List<Channel> Prefer(List<Channel> channels, Predicate<Channel> better) =>
        channels.FindAll(better) is { Count: > 0 } some ? some : channels;

    private static bool OnlyExports(string notes) =>
        notes.Split('\n').Any(line => Words.Kind().IsMatch(line) && Direction(line) is (true, _) && !Words.Import().IsMatch(line)
            && !Words.Consumption().IsMatch(line) && line.Length < 50 && !line.Contains("export", StringComparison.Ordinal));

    private static (bool IsExport, int Certainty)? Direction(string words) =>
        Words.Export().IsMatch(words) ? (true, 2) : Words.Production().IsMatch(words) ? (true, 1)
        : Words.Import().IsMatch(words) ? (false, 2) : Words.Consumption().IsMatch(words) ? (false, 1) : null;
}
