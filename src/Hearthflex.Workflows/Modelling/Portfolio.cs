using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Thermal;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Some homes of a store with their models, loaded once for any number of forecasts.</summary>
internal sealed class Portfolio
{
    /// <summary>A building's memory of the weather has faded to nothing after this long.</summary>
    private static readonly Duration Memory = Duration.FromDays(14);

    private readonly Store _store;
    private readonly IReadOnlyList<Home> _all;

    /// <param name="preferred">The method whose model is taken where a home has both.</param>
    /// <param name="ids">Only these homes, which must exist.</param>
    public Portfolio(
        Store store, IdentificationMethod preferred = default, string? group = null, IReadOnlyCollection<string>? ids = null,
        bool needsModels = true)
    {
        _store = store;
        var loading = Task.Run(() => store.Models.All(preferred));
        var (all, models) = (store.Homes.All(), loading.GetAwaiter().GetResult());

        // Müller and Jansen's method stays as published: it knows meters alone.
        var thermal = preferred == IdentificationMethod.Auto ? store.ThermalModels.All(preferred) : [];
        ThermalModel? ThermalOf(Home home) => thermal.GetValueOrDefault(home.Id).Fit?.Model;
        if (ids?.Except(all.Select(home => home.Id)).ToList() is { Count: > 0 } unknown)
        {
            throw new InputException($"The store does not have these homes: {Import.Some(unknown)}. Correct the list, or import them.");
        }

        (_all, var wanted) = (all, ids?.ToHashSet());
        var homes = HomeStore.InGroup(all, group).Where(home => wanted?.Contains(home.Id) ?? true)
            .Select(home => (Home: home, Fit: models.TryGetValue(home.Id, out var fit) ? fit : (StoredModel?)null)).ToList();
        if (homes.TrueForAll(pair => pair.Fit is null && ThermalOf(pair.Home) is null && needsModels))
        {
            throw new InputException(homes.Count == 0 && ids is not null
                ? "No home is left to choose. List at least one, and of the group if --group is given."
                : "None of the homes has a model yet. Run 'hearthflex identify' first, or 'hearthflex thermal fit' for thermostat logs.");
        }

        var zone = store.Settings.ZoneOrUtc;
        Homes = [.. homes.Select(pair => (pair.Home, Best(pair.Home, pair.Fit?.Model
            ?? new HomeModel(
                pair.Home.Id, preferred, HomeStatus.InsufficientData, "The home has not been identified yet.", zone.Id))))];

        HomeModel Best(Home home, HomeModel metered) => ThermalOf(home) is { } room ? metered.With(room) : metered;

        string? Warning(Func<StoredModel?, bool> applies, string text) =>
            homes.Where(pair => applies(pair.Fit) && (pair.Fit is not null || ThermalOf(pair.Home) is null))
                .Select(pair => pair.Home.Id)
                .ToList() is { Count: > 0 } some ? $"{text}: {Import.Some(some)}." : null;
        var name = TableWriter.Name(preferred);
        string?[] warnings =
        [
            Warning(fit => fit is null, "Homes with no model are left out until 'hearthflex identify' is run"),
            Warning(
                fit => fit is { Model.Method: var method } && method != preferred,
                $"Homes with no {name} model use that of the other method until 'hearthflex identify --method {name}' is run"),
            Warning(fit => fit is { IsOutdated: true },
                "Homes have readings newer than their models, which 'hearthflex identify' would use"),
        ];
        Warnings = needsModels ? [.. warnings.OfType<string>()] : [];
    }

    public IReadOnlyList<(Home Home, HomeModel Model)> Homes { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The homes under the best-known weather, which must cover the window, or else at a steady temperature.</summary>
    public IReadOnlyList<ModelledHome> During(Interval window, double? temperatureC = null) => [.. Each(
        window, temperatureC, "Import weather or a weather forecast for that time, or give --temperature.")];

    /// <summary>As <see cref="During"/>, one home at a time.</summary>
    /// <param name="remedy">What to tell the user where the weather falls short.</param>
    public IEnumerable<ModelledHome> Each(Interval window, double? temperatureC, string remedy)
    {
        if (temperatureC is not (null or (>= -60 and <= 60)))
        {
            throw new InputException($"A temperature of {temperatureC} °C is out of range. Give −60 to 60 °C.");
        }

        var near = new Interval(window.Start - Memory, window.End + Duration.FromDays(2));
        var climates = temperatureC is { } steadyC
            ? new Climates(
                _store, history => history.BestKnown(), (station, zone) => Climate.Steady(steadyC, window, zone, station), _all)
            : new Climates(
                _store,
                history => history.BestKnown() is { } all ? new(
                    all.TemperatureC.Slice(near), all.SolarWM2?.Slice(near), all.LeadHours?.Slice(near)) : null,
                (station, _) => station?.Covers(window) == true ? station : null,
                _all);

        // A home that was not identified is idle in any weather, so it needs none.
        var idle = new Lazy<Climate>(() => Climate.Steady(double.NaN, window, DateTimeZone.Utc));
        Climate? Logged(Home home, HomeModel model) => model.Rooms.Length > 0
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
                        $"The weather of home '{pair.Home.Id}' does not cover {window.Start} to {window.End}. {remedy}"))));
    }
}
