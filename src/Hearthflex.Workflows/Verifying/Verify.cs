using System.Collections.Concurrent;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Verifying;

internal sealed record SkippedEvent(string Event, Problem Reason);

internal sealed record VerifiedEvents(IReadOnlyList<VerifiedEvent> Events, IReadOnlyList<SkippedEvent> Skipped);

/// <summary>
/// Verifies stored events, and stores each result that differs from the event's latest. A group's part is not stored.
/// </summary>
internal static class Verify
{
    public static VerifiedEvent One(
        Store store, string id, BaselineKind? baseline = null, string? group = null, CancellationToken cancellation = default)
    {
        var details = StoredEvents.Show(store, id);
        var result = Measurer(store, Meters(store), baseline, group)(details.Event);
        cancellation.ThrowIfCancellationRequested();
        return Keep(store, details, result, group);
    }

    /// <summary>Every event that can be verified, in order of start. If interrupted, none is stored.</summary>
    public static VerifiedEvents All(
        Store store, BaselineKind? baseline = null, string? group = null, Action<double>? progress = null,
        CancellationToken cancellation = default) =>
        Some(store, StoredEvents.List(store, group), baseline, group, progress, cancellation);

    private static VerifiedEvents Some(
        Store store, IReadOnlyList<EventDetails> events, BaselineKind? baseline, string? group, Action<double>? progress,
        CancellationToken cancellation)
    {
        var done = 0;
        var measure = Measurer(store, new MeterCache(store).Read, baseline, group);
        var outcomes = new (Verified? Result, Problem? Reason)[events.Count];
        var options =
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, events.Count), EnumerablePartitionerOptions.NoBuffering), options, i =>
        {
            try
            {
                outcomes[i].Result = measure(events[i].Event);
            }
            catch (InputException refusal) when (refusal.InnerException is not System.Data.Common.DbException)
            {
                outcomes[i].Reason = refusal.Problem;
            }

            progress?.Invoke((double)Interlocked.Increment(ref done) / events.Count);
        });

        var verified = new List<VerifiedEvent>();
        var skipped = new List<SkippedEvent>();
        store.Transaction(() =>
        {
            foreach (var (details, (result, reason)) in events.Zip(outcomes))
            {
                if (result is null)
                {
                    skipped.Add(new SkippedEvent(details.Event.Id, reason!));
                }
                else
                {
                    verified.Add(Keep(store, details, result, group));
                }
            }
        });
        return new VerifiedEvents(verified, skipped);
    }

    /// <summary>The latest stored result of each event that took place, in order of start.</summary>
    public static IReadOnlyList<VerifiedEvent> Latest(Store store)
    {
        var unsent = Unsent(store);
        return
        [
            .. StoredEvents.List(store).Where(details => !unsent.Contains(details.Event.Id))
                .Select(details => LatestOf(store, details)).OfType<VerifiedEvent>(),
        ];
    }

    public static VerifiedEvent? LatestOf(Store store, EventDetails details) =>
        store.Verifications.Latest(details.Event.Id) is { } row ? Stored(details, row) : null;

    /// <summary>
    /// Verifies the events that have no result yet and can be verified, and leaves the others' results as they are.
    /// </summary>
    public static void Missing(Store store, CancellationToken cancellation = default)
    {
        // One that was handed to the dispatcher and never sent would be measured as a total failure, and learnt from.
        var wanted = store.Events.Headings().Where(heading => !heading.IsVerified && (heading.WasSent || !heading.IsApproved))
            .Select(heading => heading.Id).ToHashSet();
        Some(store, [.. StoredEvents.List(store).Where(details => wanted.Contains(details.Event.Id))], null, null, null, cancellation);
    }

    /// <summary>Every stored result of the event, the first revision first.</summary>
    public static IReadOnlyList<VerifiedEvent> History(Store store, EventDetails details) =>
        [.. store.Verifications.History(details.Event.Id).Select(row => Stored(details, row))];

    private static VerifiedEvent Stored(EventDetails details, (int Revision, string Json) row) =>
        new(details, VerifiedJson.Parse(row.Json), row.Revision, IsNew: false);

    private static VerifiedEvent Keep(Store store, EventDetails details, Verified result, string? group)
    {
        if (group is not null)
        {
            return new VerifiedEvent(new EventDetails(result.Event, null), result, null, IsNew: false);
        }

        var (revision, isNew) = store.Verifications.Add(details.Event.Id, VerifiedJson.Of(result));
        return new VerifiedEvent(details, result, revision, isNew);
    }

    /// <summary>The events that were cancelled or stopped before anything was sent.</summary>
    private static HashSet<string> Unsent(Store store) =>
        [.. store.Events.Headings().Where(
            heading => heading is { IsCalledOff: true, WasSent: false }).Select(heading => heading.Id)];

    public static ReadMeter Meters(Store store) => (home, span) => store.Readings.Read(home, span)?.Kw;

    /// <param name="read">The store's readings, or a cache of them.</param>
    public static Func<FlexEvent, Verified> Measurer(Store store, ReadMeter read, BaselineKind? baseline, string? group)
    {
        var events = store.Events.InEffect();
        var unsent = Unsent(store);
        var all = store.Homes.All();
        var zone = store.Settings.ZoneOrUtc;
        var homes = all.ToDictionary(home => home.Id);
        var climates = new Climates(store, history => history.BestKnown(), homes: all);
        var members = group is null ? null : HomeStore.InGroup(all, group).Select(home => home.Id).ToHashSet();
        var unmetered = store.Thermostats.Spans().Keys.Where(home => store.Readings.Span(home) is null).ToHashSet();
        return flexEvent =>
        {
            if (unsent.Contains(flexEvent.Id))
            {
                var how = flexEvent.Status == EventStatus.Cancelled ? "cancelled" : "stopped";
                throw new InputException(
                    $"Event {flexEvent.Id} was {how} before any command was sent, so there is nothing to verify.");
            }

            flexEvent = events.Find(other => other.Id == flexEvent.Id) is { } ran
                ? ran with { Window = flexEvent.Window }
                : flexEvent;
            var part = members is null ? flexEvent : flexEvent with
            {
                Commands = [.. flexEvent.Commands.Where(command => members.Contains(command.Home))],
                ControlHomes = flexEvent.ControlHomes
                    ?? [.. homes.Keys.Except(flexEvent.Commands.Select(command => command.Home))],
            };
            if (part.Commands.Count == 0)
            {
                throw new InputException(
                    $"Event {part.Id} has no command for a home of the group '{group}'. Give another {Input.Group}, or none.");
            }

            // The weather is that of the station with the most commands.
            var typical = part.Commands.Select(command => homes.GetValueOrDefault(command.Home)).OfType<Homes.Home>()
                .GroupBy(climates.StationOf).MaxBy(station => station.Count())?.First();
            var climate = typical is null ? null : climates.Of(typical, zone);
            ReadMeter OrLogs(ReadMeter meters) =>
                (home, span) => unmetered.Contains(home) ? LoggedKw(store, homes[home], span) : meters(home, span);
            Verified Measure(ReadMeter meters) => Verifier.Verify(
                part, events, homes.Keys, meters, climate, zone, baseline ?? BaselineKind.Auto, store.Settings.Holidays);

            // Homes are read one by one. If an import ends meanwhile, those read before it would count for nothing.
            var result = Measure(OrLogs(read));
            var current = OrLogs(Meters(store));
            if (result.LeftOutHomes.Any(home => Covers(current, home, part.Window)))
            {
                result = Measure(current);
            }

            if (store.Events.WasCutShort(result.Event.Id))
            {
                const string Early = "All homes were released early, so the rebound may count against the reduction.";
                result = result with { Warnings = [.. result.Warnings, Early] };
            }

            if (result.MeasuredHomes.Where(unmetered.Contains).ToList() is { Count: > 0 } logged)
            {
                var warning = $"Homes with no meter are measured by their thermostat's log: {Import.Some(logged)}.";
                result = result with { Warnings = [.. result.Warnings, warning] };
            }

            return result;
        };
    }

    // A reading may begin before the window or end after it.
    private static bool Covers(ReadMeter read, string home, Interval window) =>
        read(home, new Interval(window.Start - Duration.FromDays(1), window.End + FlexEvent.Recovery)) is { } kw
        && !double.IsNaN(kw.Mean(window));

    /// <summary>The appliance's power in the home's thermostat log, or else its run time at the rated power.</summary>
    public static TimeSeries? LoggedKw(Store store, Homes.Home home, Interval span) =>
        store.Thermostats.Read(home.Id, span) switch
        {
            { HvacKw: { } kw } => kw,
            { RunShare: { } shares } when home.RatedKw is { } ratedKw =>
                new TimeSeries(shares.Start, shares.Step, Array.ConvertAll(shares.Values.ToArray(), share => share * (float)ratedKw)),
            _ => null,
        };
}
