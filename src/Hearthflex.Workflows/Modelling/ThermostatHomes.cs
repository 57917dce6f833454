using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Thermal;

namespace Hearthflex.Workflows.Modelling;

/// <summary>The homes of a store that have thermostat logs, each with what it takes to fit or test its model.</summary>
internal sealed record ThermostatHomes
{
    private readonly Store _store;
    private readonly ILookup<string, Interval> _disturbed;
    private readonly Climates _climates;

    public ThermostatHomes(Store store, string? group)
        : this(store)
    {
        Spans = store.Thermostats.Spans();
        Homes = [.. store.Homes.Each(group).Where(home => Spans.ContainsKey(home.Id)).Select(Rated)];
        if (Homes.Count == 0)
        {
            throw NoLogs();
        }
    }

    /// <summary>Has no homes, but all that they share. <see cref="With"/> takes some.</summary>
    public ThermostatHomes(Store store)
    {
        _store = store;
        _climates = new Climates(store, history => history.Observed());
        _disturbed = Disturbances.ByHome(store);
        Zone = store.Settings.ZoneOrUtc;
    }

    /// <summary>In order of id. Where the homes file gives no rated power, that of the meter's model stands in.</summary>
    public IReadOnlyList<Home> Homes { get; private init; } = [];

    public IReadOnlyDictionary<string, Interval> Spans { get; private init; } = new Dictionary<string, Interval>();

    public DateTimeZone Zone { get; }

    public static InputException NoLogs() =>
        new($"None of the homes has a thermostat log. Add some with {Remedy.ImportThermostat}.");

    /// <summary>Those of these homes that have a log, in place of its own.</summary>
    public ThermostatHomes With(IEnumerable<string> ids)
    {
        var spans = ids.Select(id => (Id: id, Span: _store.Thermostats.Span(id))).Where(each => each.Span is not null)
            .ToDictionary(each => each.Id, each => each.Span!.Value);
        return this with { Spans = spans, Homes = [.. spans.Keys.Select(_store.Homes.Find).OfType<Home>().Select(Rated)] };
    }

    /// <summary>Those of these homes that have a log, with the rated power that they come with and no other.</summary>
    public ThermostatHomes Exactly(IEnumerable<Home> homes)
    {
        var spans = _store.Thermostats.Spans();
        return this with { Spans = spans, Homes = [.. homes.Where(home => spans.ContainsKey(home.Id))] };
    }

    /// <summary>Either end may be open.</summary>
    public static Interval Window(Instant? from, Instant? until) =>
        from >= until ? throw new InputException($"{Input.To} must be later than {Input.From}.") : new Interval(from, until);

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
    public static Climate? OwnClimate(Home home, ThermostatLog? log, DateTimeZone zone)
    {
        Place? place = home is { Latitude: { } latitude, Longitude: { } longitude } ? new Place(latitude, longitude) : null;
        return log?.OutdoorC is { } outdoor ? new Climate(new Weather(outdoor), zone, place) : null;
    }

    /// <summary>Works on the homes in parallel, and returns the results in order of home.</summary>
    public T[] Each<T>(Func<Home, T> work, Action<double>? progress, CancellationToken cancellation) =>
        ParallelHomes.Map(Homes, _climates, work, progress, threads: null, cancellation);

    private Home Rated(Home home) =>
        home with { RatedKw = home.RatedKw ?? _store.Models.Find(home.Id, IdentificationMethod.Auto)?.RunningKw?.Mean };

    private static int KnownHours(Climate? climate, Instant from, int hours)
    {
        var first = climate is null ? 0 : (int)(from - climate.Start).TotalHours;
        return Enumerable.Range(first, hours)
            .Count(i => climate is not null && (uint)i < climate.Hours.Length && climate.Hours[i].IsKnown);
    }
}
