using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Verification;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Offering;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows.Learning;

/// <summary>
/// A store's verified decreases in order, joined with whichever models of the homes are to be held against them.
/// </summary>
internal sealed class EventRecord
{
    /// <summary>A usual meter's interval. Less of an event cannot be told from its rebound.</summary>
    private static readonly Duration LeastTelling = Duration.FromMinutes(15);

    private readonly Store _store;
    private readonly Climates _observed;

    public EventRecord(Store store)
    {
        _store = store;
        _observed = new Climates(store, history => history.BestKnown());
        Events = store.Events.InEffect();
        var latest = Verify.Latest(store);
        foreach (var offer in latest.Where(each => each.Details.Origin == Origin.Offer && !store.Events.WasCutShort(each.Id)))
        {
            if ((offer.Details.Plan?.ModelledKw ?? Activation.Find(store, offer.Id)?.AmplitudeKw) is { } modelledKw)
            {
                Offers.Add((modelledKw, offer));
            }
        }

        // Steering moves setpoints to and fro, which says nothing of how homes answer one command.
        Verified =
        [
            .. latest.Where(each => each.Details.Origin != Origin.Steering)
                .Select(each => store.Events.WasCutShort(each.Id) ? WhileItRan(each.Id) : each.Result)
                .OfType<Verified>()
                .Where(result =>
                    result.Event.Direction == Direction.Decrease && result.Event.Commands.All(command => command.IsPause())),
        ];
        if (Verified.Count == 0 && Offers.Count == 0)
        {
            throw new InputException(
                $"The store has no verified decrease. Import or plan events, import their readings, and run {Remedy.VerifyAll}.");
        }
    }

    public IReadOnlyList<FlexEvent> Events { get; }

    public IReadOnlyList<Verified> Verified { get; }

    /// <summary>The activated offers that ran to their end.</summary>
    public List<(double ModelledKw, VerifiedEvent Verified)> Offers { get; } = [];

    /// <param name="until">Only offers whose recovery had ended by then count.</param>
    public OfferDelivery DeliveryOfOffers(Instant until) => OfferDelivery.Learn(
        [.. Offers.Where(offer => offer.Verified.Result.Recovery.End <= until)
            .Select(offer => (offer.ModelledKw, offer.Verified.DeliveredKw))]);

    /// <param name="knownAt">Gives the weather as it was known then, rather than as it turned out.</param>
    public Dictionary<string, ModelledHome> Modelled(IEnumerable<(Home Home, HomeModel Model)> models, Instant? knownAt = null)
    {
        var climates = knownAt is { } now ? new Climates(_store, history => history.KnownAt(now)) : _observed;
        var unknown = Climate.Steady(double.NaN, Verified[0].Event.Window, DateTimeZone.Utc);
        return models.ToDictionary(
            pair => pair.Home.Id,
            pair => new ModelledHome(
                pair.Home, pair.Model, climates.Of(pair.Home, DateTimeZoneProviders.Tzdb[pair.Model.Zone]) ?? unknown));
    }

    public PastEvent Past(Verified verified, Dictionary<string, ModelledHome> homes)
    {
        var recent = Calibration.RecentBlocks(Events, verified.Event.Window.Start);
        return new PastEvent(
            verified.Event,
            [.. verified.MeasuredHomes.Select(homes.GetValueOrDefault).OfType<ModelledHome>()],
            verified.ChangeKw,
            verified.ReductionKw,
            verified.MeasuredHomes.Select(home => recent.GetValueOrDefault(home)).DefaultIfEmpty().Average());
    }

    /// <param name="until">Only events whose recovery had ended by then count.</param>
    public List<string> NonRespondingHomes(Dictionary<string, ModelledHome> homes, Instant? until, CancellationToken cancellation)
    {
        var disturbed = Disturbances.ByHome(Events);
        return
        [
            .. Verified.Where(verified => until is null || verified.Recovery.End <= until)
            .SelectMany(verified => verified.Event.Commands)
                .GroupBy(command => command.Home).AsParallel().WithCancellation(cancellation)
                .Where(blocks => homes.TryGetValue(blocks.Key, out var home) && home.Model.Status == HomeStatus.Identified
                    && (_store.Readings.Read(blocks.Key)?.Kw ?? Verify.LoggedKw(
                        _store, home.Home, new Interval(null, until))) is { } kw
                    && NonResponders.NeverResponds(home, kw, blocks, [.. disturbed[blocks.Key]]))
                .Select(blocks => blocks.Key).Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>An event that was cut short, measured until its release. Its whole window would look like a failure.</summary>
    private Verified? WhileItRan(string id)
    {
        var ran = Events.First(other => other.Id == id);
        var end = Instant.Min(ran.Window.End, ran.Commands.Max(command => command.Until));
        if (end - ran.Window.Start < LeastTelling)
        {
            return null;
        }

        try
        {
            var measure = Verify.Measurer(_store, Verify.Meters(_store), null, null);
            return measure(ran with { Window = new Interval(ran.Window.Start, end) });
        }
        catch (InputException refusal) when (refusal.InnerException is null)
        {
            // Its homes have been erased since, or the meters are too coarse for so short a time.
            return null;
        }
    }
}
