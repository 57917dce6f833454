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
        var models = Fit(
            store, new HomeFitter(store, group is null ? homes : null), homes, method, progress, threads, cancellation);
        store.Models.Save(models);
        return Array.ConvertAll(models, fit => fit.Model);
    }

    public static void Check(Store store)
    {
        var hasHomes = store.Homes.Any();
        if (!hasHomes || store.Weather.Stations().Count == 0)
        {
            throw new InputException(hasHomes
                ? (Problem)$"The store has no weather. Add some with {Remedy.ImportWeather}."
                : $"The store has no homes. Add their readings with {Remedy.ImportMeter}.");
        }
    }

    /// <summary>Fits some homes, and stores nothing. A home's model does not depend on which others are fitted with it.</summary>
    public static (HomeModel Model, Instant? ReadingsUntil)[] Fit(
        Store store, HomeFitter fitter, IReadOnlyList<Home> homes, IdentificationMethod method,
        Action<double>? progress, int? threads,
        CancellationToken cancellation)
    {
        (HomeModel, Instant?) FitOne(Home home)
        {
            // Taken first, so that readings which arrive during the fit count as newer than the model.
            var until = store.Readings.Span(home.Id)?.End;
            return (fitter.Fit(home, method).Model, until);
        }

        return ParallelHomes.Map(homes, fitter.Climates, FitOne, progress, threads, cancellation);
    }
}
