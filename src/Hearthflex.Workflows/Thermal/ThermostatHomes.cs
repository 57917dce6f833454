using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Thermal;

/// <summary>The homes of a store that have thermostat logs, each with what it takes to fit or test its model.</summary>
internal sealed class ThermostatHomes
{
    private readonly Store _store;
    private readonly ILookup<string, Interval> _disturbed;
    private readonly Climates _climates;

    public ThermostatHomes(Store store, string? group)
    {
        (_store, Spans, Zone) = (store, store.Thermostats.Spans(), store.Settings.Zone ?? DateTimeZone.Utc);
        var metered = store.Models.All(IdentificationMethod.Auto);
        Homes = [.. store.Homes.All(group).Where(home => Spans.ContainsKey(home.Id)).Select(home =>
            home with { RatedKw = home.RatedKw ?? (metered.TryGetValue(home.Id, out var stored) ? stored.Model.RunningKw?.Mean : null) })];
        if (Homes.Count == 0)
        {
            throw new InputException("None of the homes has a thermostat log. Add some with 'hearthflex import thermostat FILE'.");
        }

        _climates = new Climates(store, history => history.Observed());
        _disturbed = store.Events.All().Where(flexEvent => flexEvent.Status != EventStatus.Cancelled)
            .SelectMany(flexEvent => flexEvent.Commands.Select(command => (command.Home, Window: flexEvent.Disturbance(command))))
            .ToLookup(pair => pair.Home, pair => pair.Window);
    }

    /// <summary>In order of id. Where the homes file gives no rated power, that of the meter's model stands in.</summary>
    public IReadOnlyList<Home> Homes { get; }

    public IReadOnlyDictionary<string, Interval> Spans { get; }

    public DateTimeZone Zone { get; }

    /// <summary>Either end may be open.</summary>
    public static Interval Window(Instant? from, Instant? until) =>
        from >= until ? throw new InputException("--to must be later than --from.") : new Interval(from, until);

    /// <summary>The log without the hours that events disturbed.</summary>
    public ThermostatLog? QuietLog(Home home, Interval window) => _store.Thermostats.Read(home.Id, window) is not { } log ? null
        : _disturbed.Contains(home.Id) ? log.Without([.. _disturbed[home.Id]]) : log;

    /// <summary>
    /// The station's weather, unless it covers less than half of the log and that has outdoor temperatures of its own.
    /// </summary>
    public Climate? ClimateOf(Home home, ThermostatLog log)
    {
        var station = _climates.Of(home, Zone);
        var hours = (int)log.IndoorC.Span.Duration.TotalHours;
        return 2 * KnownHours(station, log.IndoorC.Start, hours) > hours ? station : OwnClimate(home, log, Zone) ?? station;
    }

    /// <summary>The log's outdoor temperatures, if it has any, with the sun worked out for the home's place.</summary>
    public static Climate? OwnClimate(Home home, ThermostatLog? log, DateTimeZone zone) =>
        log?.OutdoorC is not { } outdoor ? null : new Climate(
        new Weather(outdoor), zone,
            home is { Latitude: { } latitude, Longitude: { } longitude } ? new Place(latitude, longitude) : null);

    /// <summary>Works on the homes in parallel, a station's together, and returns the results in order of home.</summary>
    public T[] Each<T>(Func<Home, T> work, Action<double>? progress, CancellationToken cancellation)
    {
        var (results, done) = (new T[Homes.Count], 0);
        var byStation = Enumerable.Range(0, Homes.Count).OrderBy(i => _climates.StationOf(Homes[i]), StringComparer.Ordinal);
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(byStation, EnumerablePartitionerOptions.NoBuffering), options, i =>
        {
            results[i] = work(Homes[i]);
            progress?.Invoke((double)Interlocked.Increment(ref done) / Homes.Count);
        });
        return results;
    }

    private static int KnownHours(Climate? climate, Instant from, int hours)
    {
        var first = climate is null ? 0 : (int)(from - climate.Start).TotalHours;
        return Enumerable.Range(first, hours)
            .Count(i => climate is not null && (uint)i < climate.Hours.Length && climate.Hours[i].IsKnown);
    }
}
