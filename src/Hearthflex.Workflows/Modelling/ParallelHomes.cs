using System.Collections.Concurrent;
using Hearthflex.Homes;

namespace Hearthflex.Workflows.Modelling;

internal static class ParallelHomes
{
    /// <summary>Works on a station's homes together, so that its climate is made once. Results are in the homes' order.</summary>
    /// <param name="threads">How many homes at once; by default one for each core.</param>
    public static T[] Map<T>(
        IReadOnlyList<Home> homes, Climates climates, Func<Home, T> work, Action<double>? progress, int? threads,
        CancellationToken cancellation)
    {
        var results = new T[homes.Count];
        var done = 0;
        var byStation = Enumerable.Range(0, homes.Count).OrderBy(i => climates.StationOf(homes[i]), StringComparer.Ordinal);
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
        };
        Parallel.ForEach(Partitioner.Create(byStation, EnumerablePartitionerOptions.NoBuffering), options, i =>
        {
            results[i] = work(homes[i]);
            progress?.Invoke((double)Interlocked.Increment(ref done) / homes.Count);
        });
        return results;
    }
}
