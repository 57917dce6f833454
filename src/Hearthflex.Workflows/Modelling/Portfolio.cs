using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Identification.Locks;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Some homes of a store with their models, loaded once for any number of forecasts.</summary>
internal sealed class Portfolio
{
    /// <summary>A building's memory of the weather has faded to nothing after this long.</summary>
    private static readonly Duration Memory = Duration.FromDays(14);

    private readonly Store _store;
    private readonly IReadOnlyList<Home> _all;
    private readonly double _emitterHours;

    /// <param name="preferred">The method whose model is taken where a home has both.</param>
    /// <param name="ids">Only these homes, which must exist.</param>
    public Portfolio(
        Store store, IdentificationMethod preferred = default, string? group = null, IReadOnlyCollection<string>? ids = null,
        bool needsModels = true)
    {
        _store = store;
        var loading = Task.Run(() => new StoredModels(store, preferred));
        _all = store.Homes.All();
        var models = loading.GetAwaiter().GetResult();
        var homes = ChosenHomes.Among(_all, group, ids);
        if (homes.TrueForAll(home => needsModels && !models.Has(home.Id)))
        {
            throw new InputException(ProblemCode.NoModels, homes.Count == 0 && ids is not null
                ? (Problem)$"No home is left to choose. List at least one, and of the group if {Input.Group} is given."
                : $"None of the homes has a model yet. "
                    + $"Run {Remedy.Identify} first, or {Remedy.FitThermal} for thermostat logs.");
        }

        Homes = [.. homes.Select(home => (home, models.Best(home.Id)))];
        _emitterHours =
            Recovery.PooledEmitterHours(_all.Select(home => models.Metered(home.Id)?.Model.Locks?.Response ?? default));
        if (needsModels)
        {
            Warnings = WarningsOf(homes, models, preferred);
        }
    }

    public IReadOnlyList<(Home Home, HomeModel Model)> Homes { get; }

    /// <summary>Whether any home of the store has a device, chosen or not.</summary>
    public bool HasDevices => _all.Any(home => home.Device is not null);

    public IReadOnlyList<Problem> Warnings { get; } = [];

    /// <summary>The homes with no lock found in or just before the window, if several others of the store have one.</summary>
    public List<string> MayBeLocked(Interval window)
    {
        var zone = _store.Settings.ZoneOrUtc;
        var near = _all.SelectMany(home => home.Locks).Distinct().Where(period =>
        {
            // A lock needs a rest as long as itself.
            var reach = new Interval(window.Start - Duration.FromMinutes(period.Minutes), window.End);
            return period.Around(reach, zone).Any(each => each.Overlaps(reach));
        }).ToHashSet();
        return !SharedLocks.AreSeveral(_all.Count(home => home.Locks.Any(near.Contains)), _all.Count) ? [] : [.. Homes
            .Where(pair => pair is { Model.Status: HomeStatus.Identified, Home.LockHours: null }
                && !pair.Home.Locks.Any(near.Contains))
            .Select(pair => pair.Home.Id)];
    }

    /// <summary>The homes under the best-known weather, which must cover the window, or else at a steady temperature.</summary>
    public IReadOnlyList<ModelledHome> During(Interval window, double? temperatureC = null) => [.. Each(
        window, temperatureC, $"Import weather or a weather forecast for that time, or give {Input.Temperature}.")];

    /// <summary>As <see cref="During"/>, one home at a time.</summary>
    /// <param name="remedy">What to tell the user where the weather falls short.</param>
    public IEnumerable<ModelledHome> Each(Interval window, double? temperatureC, Problem remedy)
    {
        Climates.CheckSteady(temperatureC);
        var near = new Interval(window.Start - Memory, window.End + Duration.FromDays(2));
        Weather? Nearby(WeatherHistory history) => history.BestKnown() is { } all
            ? new Weather(all.TemperatureC.Slice(near), all.SolarWM2?.Slice(near), all.LeadHours?.Slice(near))
            : null;
        var climates = temperatureC is { } steadyC
            ? new Climates(
                _store, history => history.BestKnown(), (station, zone) => Climate.Steady(steadyC, window, zone, station), _all)
            : new Climates(_store, Nearby, (station, _) => station?.Covers(window) == true ? station : null, _all);

        // A home that was not identified is idle in any weather, so it needs none.
        var idle = new Lazy<Climate>(() => Climate.Steady(double.NaN, window, DateTimeZone.Utc));
        Climate? Logged(Home home, HomeModel model) => model.FittedSeasons.Length > 0
            && ThermostatHomes.OwnClimate(
                home, _store.Thermostats.Read(home.Id, near), DateTimeZoneProviders.Tzdb[model.Zone]) is { } own
            && own.Covers(window) ? own : null;
        return Homes.Select(pair => new ModelledHome(
            pair.Home,
            pair.Model,
            climates.Of(pair.Home, DateTimeZoneProviders.Tzdb[pair.Model.Zone])
                ?? Logged(pair.Home, pair.Model)
                ?? (pair.Model.Status != HomeStatus.Identified
                    ? idle.Value
                    : throw new InputException(
                        ProblemCode.NoWeather,
                        $"The weather of home '{pair.Home.Id}' does not cover {window.Start} to {window.End}. {remedy}")))
        {
            EmitterHours = _emitterHours,
        });
    }

    private static List<Problem> WarningsOf(List<Home> homes, StoredModels models, IdentificationMethod preferred)
    {
        var warnings = new List<Problem>();
        void Warn(Func<string, bool> applies, Problem text)
        {
            if (homes.Select(home => home.Id).Where(applies).ToList() is { Count: > 0 } some)
            {
                warnings.Add($"{text}: {Import.Some(some)}.");
            }
        }

        var name = TableWriter.Name(preferred);
        Warn(home => !models.Has(home), $"Homes with no model are left out until {Remedy.Identify} is run");
        Warn(
            home => models.Metered(home) is { } stored && stored.Model.Method != preferred,
            $"Homes with no {name} model use that of the other method until {new Term(Remedy.Identify, name)} is run");
        Warn(
            home => models.Metered(home) is { IsOutdated: true },
            $"Homes have readings newer than their models, which {Remedy.Identify} would use");
        return warnings;
    }
}
