using System.Buffers;
using System.Data.Common;
using Hearthflex.Series;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Meter readings, in one block for each home and period. A reading belongs to the period of its start.</summary>
/// <param name="channel">Set for one channel of the thermostats' logs, which are kept in the same way.</param>
internal sealed class ReadingStore(Database database, ThermostatChannel? channel = null)
{
    /// <summary>About a month in a block. Stores hold the periods' numbers, so it may never change.</summary>
    public const long PeriodSeconds = 32 * NodaConstants.SecondsPerDay;

    /// <summary>Homes whose blocks are in memory together.</summary>
    private const int HomesAtOnce = 500;

    private readonly string _table = channel is null ? "reading_blocks" : "thermostat_blocks";
    private readonly string _ofHome = channel is null ? "home = @0" : $"home = @0 AND channel = {(int)channel}";

    private string BlocksSql =>
        $"SELECT period, readings, data, "
        + $"home FROM {_table} WHERE {_ofHome} AND last_end > @1 AND first_start < @2 ORDER BY period";

    /// <summary>The home's readings that lie wholly in the window, as one series; null if there are none.</summary>
    public MeterSeries? Read(string home, Interval? window = null)
    {
        var from = window is { HasStart: true } ? window.Value.Start.ToUnixTimeSeconds() : long.MinValue;
        var until = window is { HasEnd: true } ? window.Value.End.ToUnixTimeSeconds() : long.MaxValue;
        var blocks = Blocks(home, from, until);
        var buffer = ArrayPool<Reading>.Shared.Rent(blocks.Sum(block => block.Count));
        var readings = Decode(blocks, buffer);
        while (readings is [var first, ..] && first.Start < from)
        {
            readings = readings[1..];
        }

        while (readings is [.., var last] && last.End > until)
        {
            readings = readings[..^1];
        }

        var series = readings.IsEmpty ? null : Readings.ToSeries(home, readings);
        ArrayPool<Reading>.Shared.Return(buffer);
        return series;
    }

    /// <summary>The home's readings as they were recorded, each with its own length.</summary>
    /// <param name="near">Leaves out the blocks that do not touch it.</param>
    public Reading[] Recorded(string home, Interval? near = null) =>
        Decode(Blocks(home, near?.Start.ToUnixTimeSeconds() ?? long.MinValue, near?.End.ToUnixTimeSeconds() ?? long.MaxValue));

    /// <summary>From the first reading to the end of the last, of one home or all; null if there are none.</summary>
    public Interval? Span(string? home = null) => database.Query<Interval?>(
        $"SELECT MIN(first_start), MAX(last_end) FROM {_table} {(home is null ? "" : $"WHERE {_ofHome}")}",
        row => row.IsDBNull(0) ? null : new Interval(row.GetInstant(0), row.GetInstant(1)),
        home)[0];

    /// <summary>By home, the end of its last reading.</summary>
    public Dictionary<string, Instant> Ends() => database.Query(
        $"SELECT home, MAX(last_end) FROM {_table} GROUP BY home ORDER BY home",
        row => KeyValuePair.Create(row.GetString(0), row.GetInstant(1))).ToDictionary();

    /// <summary>Adds readings, in order of time, in place of those they overlap. A new home is added with defaults.</summary>
    public void Save(string home, Reading[] readings) => Save([(home, readings)]);

    /// <summary>The same for many homes, each named once, in a few round trips.</summary>
    public void Save(IEnumerable<(string Home, Reading[] Readings)> homes) => database.Transaction(() =>
    {
        foreach (var some in homes.Where(one => one.Readings.Length > 0).Chunk(HomesAtOnce))
        {
            Merge(some);
        }
    });

    private static long PeriodOf(Reading reading) => reading.Start / PeriodSeconds;

    private IEnumerable<object?[]> Rows(string home, Reading[] readings)
    {
        for (int from = 0, until = 0; from < readings.Length; from = until)
        {
            var period = PeriodOf(readings[from]);
            while (until < readings.Length && PeriodOf(readings[until]) == period)
            {
                until++;
            }

            var data = ReadingBlock.Encode(readings.AsSpan(from..until));
            object?[] row = [home, period, readings[from].Start, readings[until - 1].End, until - from, data];
            yield return channel is null ? row : [.. row, (int)channel];
        }
    }

    private static Reading[] Decode(List<Block> blocks)
    {
        var readings = new Reading[blocks.Sum(block => block.Count)];
        Decode(blocks, readings);
        return readings;
    }

    private static Span<Reading> Decode(List<Block> blocks, Span<Reading> buffer)
    {
        var count = 0;
        foreach (var block in blocks)
        {
            ReadingBlock.Decode(block.Data, buffer.Slice(count, block.Count));
            count += block.Count;
        }

        return buffer[..count];
    }

    private static Block ReadBlock(DbDataReader row) => new(row.GetInt64(0), row.GetInt32(1), (byte[])row.GetValue(2));

    private List<Block> Blocks(string home, long from, long until) => database.Query(BlocksSql, ReadBlock, home, from, until);

    private void Merge((string Home, Reading[] Readings)[] homes)
    {
        new HomeStore(database).Ensure(homes.Select(one => one.Home));
        var stored = database.QueryEach(
            BlocksSql,
            row => (Home: row.GetString(3), Block: ReadBlock(row)),
            homes.Select(one => new object?[]
            {
                one.Home, PeriodOf(one.Readings[0]) * PeriodSeconds, (one.Readings[^1].End / PeriodSeconds + 1) * PeriodSeconds,
            })).ToLookup(row => row.Home, row => row.Block);
        var replaced = new List<object?[]>();
        var added = new List<object?[]>();
        foreach (var (home, readings) in homes)
        {
            var older = Decode([.. stored[home]]);
            var merged = older.Length == 0 ? readings : Readings.Overlay(older, readings);
            if (!merged.AsSpan().SequenceEqual(older))
            {
                replaced.AddRange(stored[home].Select(block => new object?[] { home, block.Period }));
                added.AddRange(Rows(home, merged));
            }
        }

        database.ExecuteEach($"DELETE FROM {_table} WHERE {_ofHome} AND period = @1", replaced);
        database.InsertEach(new Insert(_table, channel is null ? 6 : 7), added);
    }

    private sealed record Block(long Period, int Count, byte[] Data);
}
