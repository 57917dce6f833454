using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Assessing;

/// <summary>Every home's model, and the evidence behind a few of them.</summary>
/// <param name="Span">From the first reading to the last; null if there is none.</param>
internal sealed record HomeSurvey(
    DateTimeZone Zone, Interval? Span, IReadOnlyList<HomeModel> Models, IReadOnlyList<HomeEvidence> Evidence)
{
    /// <summary>Homes whose readings a report holds, which keeps it small enough to send.</summary>
    public const int MostEvidence = 24;

    // A quarter of those are the largest appliances, and at least a quarter rejected homes.
    private const int Largest = 6;
    private const int Rejected = 6;

    public int Count(HomeStatus status) => Models.Count(model => model.Status == status);

    public static HomeSurvey Of(Store store, IReadOnlyList<HomeModel> models)
    {
        var fitter = new HomeFitter(store);
        HomeEvidence? Evidence(HomeModel model) =>
            store.Homes.Find(model.Home) is { } home && store.Readings.Read(home.Id) is { } meter
            ? HomeEvidence.Of(fitter.Fit(home, model.Method), meter.Kw, fitter.Climates.Of(home, fitter.Zone))
            : null;
        var evidence = Choose(models).AsParallel().AsOrdered().Select(Evidence).OfType<HomeEvidence>();
        return new HomeSurvey(fitter.Zone, store.Readings.Span(), models, [.. evidence]);
    }

    /// <summary>Fits from the best to the worst, the largest appliances, and some homes rejected for each reason.</summary>
    public static List<HomeModel> Choose(IReadOnlyList<HomeModel> models)
    {
        var identified = models.Where(model => model.Status == HomeStatus.Identified).ToList();
        var rejected = models.Where(model => model.Status != HomeStatus.Identified).GroupBy(model => model.Reason)
            .SelectMany(alike => alike.Index()).OrderBy(pair => pair.Index).Select(pair => pair.Item)
            .Take(Math.Max(Rejected, MostEvidence - identified.Count)).ToList();
        var largest = identified.OrderByDescending(model => model.RunningKw?.Mean).Take(Largest).ToList();
        var spread = identified.Except(largest).OrderByDescending(model => model.Quality?.Explained).ToList()
            .Spread(MostEvidence - rejected.Count - largest.Count);
        return [.. spread, .. largest, .. rejected];
    }
}
