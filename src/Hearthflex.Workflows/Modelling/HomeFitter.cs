using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Identification.Locks;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Identifies homes of a store one at a time, from observed weather and the hours that no event disturbed.</summary>
/// <param name="homes">All the store's homes, if they are at hand.</param>
internal sealed class HomeFitter(Store store, IReadOnlyList<Home>? homes = null)
{
    public const string DailyEventsAdvice =
        "It has events at the same time every day: if they are locks, give them as lock_hours.";

    private const int LeastDailyEvents = 10;

    private readonly ILookup<string, Interval> _disturbed = Disturbances.ForFits(store);
    private readonly ConcurrentDictionary<Instant, Lazy<List<LockPeriod>>> _sharedLocks = [];

    public DateTimeZone Zone { get; } = store.Settings.ZoneOrUtc;

    public Climates Climates { get; } = new(store, history => history.Observed(), null, homes);

    /// <param name="until">Readings from then on are not read.</param>
    public IdentifiedHome Fit(Home home, IdentificationMethod method, Instant? until = null)
    {
        IdentifiedHome Insufficient(string reason) =>
            new(new HomeModel(home.Id, method, HomeStatus.InsufficientData, reason, Zone.Id), [], null);

        if (store.Readings.Read(home.Id, until is null ? null : new Interval(NodaConstants.UnixEpoch, until))?.Kw is not { } kw)
        {
            return Insufficient("The home has no readings. Import its meter file.");
        }

        if (Climates.Of(home, Zone) is not { } climate)
        {
            return Insufficient("The home has no observed weather. Import some for it, or name its station in a homes file.");
        }

        try
        {
            var shared = method == IdentificationMethod.Auto && LockFinder.CanSee(kw)
                ? _sharedLocks.GetOrAdd(until ?? Instant.MaxValue, end => new(() => FindSharedLocks(end))).Value : null;
            var fit = Identifier.Identify(home, Undisturbed(home, kw), climate, method, shared);
            return home.LockHours is null && Disturbances.Daily(_disturbed[home.Id]).Count >= LeastDailyEvents
                ? fit with { Model = fit.Model with { Reason = $"{fit.Model.Reason} {DailyEventsAdvice}" } } : fit;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return Insufficient($"The fit failed, which is a fault in Hearthflex; please report it. {fault.Message}");
        }
    }

    private TimeSeries Undisturbed(Home home, TimeSeries kw) =>
        _disturbed.Contains(home.Id) ? kw.Without(_disturbed[home.Id]) : kw;

    /// <summary>From a fixed sample of the store, so that a model does not depend on which homes are fitted with it.</summary>
    private List<LockPeriod> FindSharedLocks(Instant until)
    {
        var all = homes ?? store.Homes.All();
        var count = all.Count < SharedLocks.LeastHomes ? 0 : Math.Min(all.Count, SharedLocks.SampleHomes);
        LockPeriod[] Plain(Home home) => store.Readings.Span(home.Id) is { } span && Instant.Min(span.End, until) is var end
            && store.Readings.Read(home.Id, new Interval(end - SharedLocks.Recent, end))?.Kw is { Count: > 0 } kw
            ? SharedLocks.Plain(Undisturbed(home, kw), Zone) : [];
        return SharedLocks.Among([.. Enumerable.Range(0, count).Select(i => Plain(all[(int)((long)i * all.Count / count)]))]);
    }
}
