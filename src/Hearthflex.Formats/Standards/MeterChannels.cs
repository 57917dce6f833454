using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Standards;

/// <summary>The energy of one of a meter's channels in one interval: negative for export, NaN if missing.</summary>
internal readonly record struct ChannelValue(
    string Home, string Channel, bool IsExport, long Start, int Seconds, double Kwh, bool Estimated, int Line)
{
    public long End => Start + Seconds;
}

/// <summary>Nets the import and export channels of formats that state each reading's start and length.</summary>
internal static class MeterChannels
{
    public static MeterSource ReadInto(
        RowSpool spool, int file, string path, IEnumerable<ChannelValue> values, ImportOptions options)
    {
        if (options.StampsAtEnd == true || options.Cumulative == true || options.Interval is not null)
        {
            throw new InputException(
                $"{path}: this format states its own intervals. "
                + $"Leave out {Input.Stamp:end}, {Input.Cumulative} and {Input.Interval}.");
        }

        var homes = values.ToLookup(value => value.Home);
        if (homes.Count == 0)
        {
            throw new InputException(
                $"{path}: there is no electric energy in intervals of up to an hour, and registers are left out. "
                + "Ask for interval data.");
        }

        if (homes.Count > 1 && options.Home is not null)
        {
            throw new InputException($"{path}: the file has {homes.Count} meters, but {Input.Home} names one. Leave it out.");
        }

        foreach (var home in homes)
        {
            var name = options.Home ?? home.Key;
            var track = name != "" && !name.Any(char.IsControl) ? spool.TrackOf(name)
                : throw new InputException(
                    $"{path}, line {home.First().Line}: the meter has no usable id. Name the home with {Input.HomeId}.");
            var net = Net(path, home);
            for (var i = 0; i < net.Count; i++)
            {
                var value = net[i];
                spool.Add(track, new MeterRow(value.Start, value.Kwh, file, value.Line, value.Estimated, false));
                if (i + 1 == net.Count || net[i + 1].Start >= value.End + value.Seconds)
                {
                    // An empty row shows how long the reading before a gap is.
                    spool.Add(track, new MeterRow(value.End, double.NaN, file, value.Line, false, false));
                }
            }
        }

        return new MeterSource(path, MeterUnit.Kwh) { IsPerInterval = true };
    }

    /// <summary>
    /// Sums the channels over the longest of their intervals. A hole in any channel leaves that interval missing.
    /// </summary>
    private static List<ChannelValue> Net(string path, IEnumerable<ChannelValue> values)
    {
        var channels = values.GroupBy(value => value.Channel).Select(Finest).ToList();
        var hasImport = channels.Exists(channel => !channel[0].IsExport);
        var all = channels.SelectMany(channel => channel).OrderBy(value => value.Start).ThenByDescending(value => value.Seconds)
            .ToList();
        var net = new List<ChannelValue>();
        for (var i = 0; i < all.Count;)
        {
            var sum = all[i] with { Kwh = 0 };
            var covered = 0;
            var imports = false;
            for (; i < all.Count && all[i].Start < sum.End; i++)
            {
                sum = all[i].End <= sum.End
                    ? sum with { Kwh = sum.Kwh + all[i].Kwh, Estimated = sum.Estimated || all[i].Estimated }
                    : throw new InputException(
                        $"{path}, line {all[i].Line}: the interval straddles that of line {sum.Line}. Fetch the file again.");
                covered += all[i].Seconds;
                imports |= !all[i].IsExport;
            }

            var running = channels.Count(channel => channel[0].Start < sum.End && sum.Start < channel[^1].End);
            net.Add(covered == running * sum.Seconds && imports == hasImport ? sum : sum with { Kwh = double.NaN });
        }

        return net;
    }

    /// <summary>Of values that overlap, the shorter counts, and of equally long ones the later, which is a correction.</summary>
    private static List<ChannelValue> Finest(IEnumerable<ChannelValue> channel)
    {
        var kept = new List<ChannelValue>();
        foreach (var value in channel.OrderBy(value => value.Start))
        {
            if (kept.Count == 0 || kept[^1].End <= value.Start)
            {
                kept.Add(value);
            }
            else if (value.Seconds <= kept[^1].Seconds)
            {
                kept[^1] = value;
            }
        }

        return kept;
    }
}
