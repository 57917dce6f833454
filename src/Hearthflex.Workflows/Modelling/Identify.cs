using System.Collections.Concurrent;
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
        if (homes.Count == 0 || store.Weather.Stations().Count == 0)
        {
            throw new InputException(homes.Count == 0
                ? "The store has no homes. Add their readings with 'hearthflex import meter FILE'."
                : "The store has no weather. Add some with 'hearthflex import weather FILE'.");
        }

        var (fitter, models, done) = (new HomeFitter(store), new (HomeModel Model, Instant? ReadingsUntil)[homes.Count], 0);
        var byStation = Enumerable.Range(0, homes.Count).OrderBy(i => fitter.Climates.StationOf(homes[i]), StringComparer.Ordinal);
        var options =
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(byStation, EnumerablePartitionerOptions.NoBuffering), options, i =>
        {
            var until = store.Readings.Span(homes[i].Id)?.End;
            models[i] = (fitter.Fit(homes[i], method).Model, until);
            progress?.Invoke((double)Interlocked.Increment(ref done) / homes.Count);
        });
        store.Models.Save(models);
        return Array.ConvertAll(models, fit => fit.Model);
    }
}
