using System.Buffers;
using Hearthflex.Series;

namespace Hearthflex.Storage;

/// <summary>Meter readings, in one block for each home and period. A reading belongs to the period of its start.</summary>
/// <param name="channel">Set for one channel of the thermostats' logs, which are kept in the same way.</param>
internal sealed class ReadingStore(Database database, ThermostatChannel? channel = null)
{
    private const long PeriodSeconds = 32 * NodaConstants.SecondsPerDay;

    private readonly string _table = channel is null ? "reading_blocks" : "thermostat_blocks";
    private readonly string _ofHome = channel is null ? "home = @0" : $"home = @0 AND channel = {(int)channel}";
    private readonly string _channelValue = channel is null ? "" : $", {(int)channel}";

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
        $"SELECT home, MAX(last_end) FROM {_table} GROUP BY home",
        row => KeyValuePair.Create(row.GetString(0), row.GetInstant(1))).ToDictionary();

    /// <summary>Adds readings, in order of time, in place of those they overlap. A new home is added with defaults.</summary>
    public void Save(string home, Reading[] readings) => database.Transaction(() =>
    {
        if (readings.Length == 0)
        {
            return;
        }

        new HomeStore(database).Ensure([home]);
        var (from, until) = (PeriodOf(readings[0]) * PeriodSeconds, (readings[^1].End / PeriodSeconds + 1) * PeriodSeconds);
        var stored = Blocks(home, from, until);
        var older = Decode(stored);
        var merged = older.Length == 0 ? readings : Readings.Overlay(older, readings);
        if (!merged.AsSpan().SequenceEqual(older))
        {
            database.ExecuteEach(
                $"DELETE FROM {_table} WHERE {_ofHome} AND period = @1", stored.Select(block => new object?[] { home, block.Period }));
            database.ExecuteEach($"INSERT INTO {_table} VALUES (@0, @1, @2, @3, @4, @5{_channelValue})", Rows(home, merged));
        }
    });

    private static long PeriodOf(Reading reading) => reading.Start / PeriodSeconds;

    private static IEnumerable<object?[]> Rows(string home, Reading[] readings)
    {
        for (int from = 0, until = 0; from < readings.Length; from = until)
        {
            var period = PeriodOf(readings[from]);
            while (until < readings.Length && PeriodOf(readings[until]) == period)
            {
                until++;
            }

            var data = ReadingBlock.Encode(readings.AsSpan(from..until));
            yield return [home, period, readings[from].Start, readings[until - 1].End, until - from, data];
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

    private List<Block> Blocks(string home, long from, long until) => database.Query(
        $"SELECT period, readings, data FROM {_table} WHERE {_ofHome} AND last_end > @1 AND first_start < @2 ORDER BY period",
        row => new Block(row.GetInt64(0), row.GetInt32(1), (byte[])row.GetValue(2)),
        home, from, until);

    private sealed record Block(long Period, int Count, byte[] Data);
}
