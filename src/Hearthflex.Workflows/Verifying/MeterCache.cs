using System.Collections.Concurrent;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Verifying;

/// <summary>
/// Gives what the store gives, but decodes each home only once until its memory is full. Safe on any number of threads.
/// </summary>
internal sealed class MeterCache(Store store, long mostReadings = 25_000_000)
{
    private readonly ConcurrentDictionary<string, Lazy<Reading[]?>> _homes = new();
    private long _held;

    public TimeSeries? Read(string home, Interval span)
    {
        if (_homes.GetOrAdd(home, id => new(() => Load(id))).Value is not { } all)
        {
            return store.Readings.Read(home, span)?.Kw;
        }

        long from = span.Start.ToUnixTimeSeconds(), until = span.End.ToUnixTimeSeconds();
        int first = First(all, reading => reading.Start >= from), end = First(all, reading => reading.End > until);
        return first < end ? Readings.ToSeries(home, all.AsSpan(first..end)).Kw : null;
    }

    private static int First(Reading[] readings, Func<Reading, bool> isReached) =>
        ~readings.AsSpan().BinarySearch(new Threshold(isReached));

    private Reading[]? Load(string home)
    {
        var readings = Interlocked.Read(ref _held) < mostReadings ? store.Readings.Recorded(home) : null;
        Interlocked.Add(ref _held, readings?.Length ?? 0);
        return readings;
    }

    private sealed class Threshold(Func<Reading, bool> isReached) : IComparable<Reading>
    {
        public int CompareTo(Reading other) => isReached(other) ? -1 : 1;
    }
}
