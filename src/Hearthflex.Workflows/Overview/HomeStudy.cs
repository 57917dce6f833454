using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Assessing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Overview;

/// <summary>What takes time to find out about one home.</summary>
/// <param name="Evidence">Null without meter readings.</param>
/// <param name="Share">What it would bring to an event now; null without a model, or weather for now.</param>
/// <param name="Commands">Its part in every event, the latest first.</param>
internal sealed record HomeStudy(HomeEvidence? Evidence, HomeShare? Share, IReadOnlyList<Order> Commands)
{
    /// <param name="from">Where the readings that are shown begin; by default two days before their end.</param>
    public static HomeStudy Of(Store store, Roster roster, Home home, Instant now, Instant? from)
    {
        var fitter = roster.Fitter;
        var model = roster.Find(home.Id)?.Model;
        HomeEvidence? evidence = null;
        if (store.Readings.Read(home.Id)?.Kw is { } kw)
        {
            var latest = Instant.Max(kw.Start, kw.End - HomeEvidence.Shown);
            evidence = HomeEvidence.Of(
                fitter.Fit(home, model?.Method ?? IdentificationMethod.Auto), kw, fitter.Climates.Of(home, fitter.Zone),
                Instant.Min(latest, Instant.Max(kw.Start, from ?? latest)));
        }

        var window = new Interval(LoadForecast.Soonest(now), LoadForecast.Soonest(now) + Duration.FromHours(1));
        var climate = new Climates(store, history => history.BestKnown(), null, roster.Homes).Of(home, fitter.Zone);
        HomeShare? share = model?.Status == HomeStatus.Identified && climate?.Covers(window) == true
            ? HomeShare.Of([new ModelledHome(home, model, climate)], new ForecastRequest(window))[home.Id]
            : null;
        return new HomeStudy(evidence, share, store.Events.CommandsOf(home.Id));
    }
}
