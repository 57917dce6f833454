using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Identification.Locks;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Identifies homes of a store one at a time, from observed weather and the hours that no event disturbed.</summary>
/// <param name="homes">All the store's homes, if they are at hand.</param>
internal sealed class HomeFitter(Store store, IReadOnlyList<Home>? homes = null)
{
    /// <summary>By home, what each command disturbed and, if it is a block that was imported, its own hours.</summary>
    private readonly ILookup<string, (Interval Disturbed, Interval? Imported)> _commands = Commands(store);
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
            var imported = method == IdentificationMethod.Auto ? LocksAmongEvents(home, kw) : [];
            return Identifier.Identify(home, Undisturbed(home, kw, imported), climate, method, shared, imported);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return Insufficient($"The fit failed, which is a fault in Hearthflex; please report it. {fault.Message}");
        }
    }

    private static ILookup<string, (Interval, Interval?)> Commands(Store store)
    {
        // What steering has done is stored as imported too.
        var imported = store.Events.Headings()
            .Where(heading => heading is { Status: EventStatus.Imported, Origin: not Origin.Steering })
            .Select(heading => heading.Id).ToHashSet();
        return (
            from flexEvent in store.Events.InEffect()
            from command in flexEvent.Commands
            let block = imported.Contains(flexEvent.Id) && command.Action == CommandAction.Block
                ? command.Period() : (Interval?)null
            select (command.Home, Hours: (flexEvent.Disturbance(command), block)))
            .ToLookup(pair => pair.Home, pair => pair.Hours);
    }

    private List<LockPeriod> LocksAmongEvents(Home home, TimeSeries kw) =>
        ImportedLocks.Among(_commands[home.Id].Select(command => command.Imported).OfType<Interval>(), kw.End, Zone);

    /// <summary>Standing locks stay in the readings, where they are measured.</summary>
    private TimeSeries Undisturbed(Home home, TimeSeries kw, List<LockPeriod> locks) => !_commands.Contains(home.Id) ? kw
        : kw.Without(Disturbances.ForFits([.. _commands[home.Id]
            .Where(command => command.Imported is not { } block || !locks.Include(block, Zone))
            .Select(command => command.Disturbed)]));

    /// <summary>From a fixed sample of the store, so that a model does not depend on which homes are fitted with it.</summary>
    private List<LockPeriod> FindSharedLocks(Instant until)
    {
        var all = homes ?? store.Homes.All();
        var count = all.Count < SharedLocks.LeastHomes ? 0 : Math.Min(all.Count, SharedLocks.SampleHomes);
        LockPeriod[] Plain(Home home) => store.Readings.Span(home.Id) is { } span && Instant.Min(span.End, until) is var end
            && store.Readings.Read(home.Id, new Interval(end - SharedLocks.Recent, end))?.Kw is { Count: > 0 } kw
            ? SharedLocks.Plain(Undisturbed(home, kw, LocksAmongEvents(home, kw)), Zone) : [];
        return SharedLocks.Among([.. Enumerable.Range(0, count).Select(i => Plain(all[(int)((long)i * all.Count / count)]))]);
    }
}
