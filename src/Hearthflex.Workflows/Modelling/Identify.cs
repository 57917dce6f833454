using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Fits every home and stores the models: all of them or, if interrupted, none.</summary>
internal static class Identify
{
    /// <param name="threads">How many homes are fitted at once; by default one for each core.</param>
    /// <returns>The models, in order of home.</returns>
    public static IReadOnlyList<HomeModel> Run(
        Store store, IdentificationMethod method, string? group = null, Action<double>? progress = null,
        int? threads = null, CancellationToken cancellation = default)
    {
        var homes = store.Homes.All(group);
        Check(store);
        var models = Fit(store, new HomeFitter(store, group is null ? homes : null), homes, method, progress, threads, cancellation);
        store.Models.Save(models);
        return Array.ConvertAll(models, fit => fit.Model);
    }

    public static void Check(Store store)
    {
        var hasHomes = store.Homes.Count() > 0;
        if (!hasHomes || store.Weather.Stations().Count == 0)
        {
            throw new InputException(hasHomes
                ? "The store has no weather. Add some with 'hearthflex import weather FILE'."
                : "The store has no homes. Add their readings with 'hearthflex import meter FILE'.");
        }
    }

    /// <summary>Fits some homes, and stores nothing. A home's model does not depend on which others are fitted with it.</summary>
    public static (HomeModel Model, Instant? ReadingsUntil)[] Fit(
        Store store, HomeFitter fitter, IReadOnlyList<Home> homes, IdentificationMethod method, Action<double>? progress, int? threads,
        CancellationToken cancellation)
    {
        var (models, done) = (new (HomeModel Model, Instant? ReadingsUntil)[homes.Count], 0);
        var byStation = Enumerable.Range(0, homes.Count).OrderBy(i => fitter.Climates.StationOf(homes[i]), StringComparer.Ordinal);
        var options =
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(byStation, EnumerablePartitionerOptions.NoBuffering), options, i =>
        {
            var until = store.Readings.Span(homes[i].Id)?.End;
            models[i] = (fitter.Fit(homes[i], method).Model, until);
            progress?.Invoke((double)Interlocked.Increment(ref done) / homes.Count);
        });
        return models;
    }
}
