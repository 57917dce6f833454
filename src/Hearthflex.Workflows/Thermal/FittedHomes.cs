using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Thermal;

/// <summary>Some homes of a store with their thermal models.</summary>
internal sealed class FittedHomes
{
    private readonly Store _store;

    /// <param name="ids">Only these homes, which must exist.</param>
    public FittedHomes(Store store, IdentificationMethod method, string? group = null, IReadOnlyCollection<string>? ids = null)
    {
        var chosen = ChosenHomes.Among(store.Homes.All(), group, ids);
        var fits = store.ThermalModels.All(method);
        _store = store;
        Zone = store.Settings.ZoneOrUtc;
        Models = chosen.Where(home => fits.GetValueOrDefault(home.Id).Fit?.Model is not null)
            .ToDictionary(home => home.Id, home => fits[home.Id].Fit.Model!);
        Homes = chosen.FindAll(home => Models.ContainsKey(home.Id));
        WithoutModel = chosen.Count - Homes.Count;
        if (Homes.Count == 0)
        {
            throw new InputException(
                ProblemCode.NoModels,
                $"None of the homes has a thermal model. Run {Remedy.FitThermal}, which says why if it finds none.");
        }

        var name = TableWriter.Name(method);
        Warn(home => fits[home.Id].Method != method,
            $"Homes with no {name} model use that of the other method until {new Term(Remedy.FitThermal, name)} is run");
        Warn(home => fits[home.Id].IsOutdated, $"Homes have logs newer than their models, which {Remedy.FitThermal} would use");
        Warn(home => Models[home.Id].Seasons().Any(season => !season.IsTrusted),
            "Models that failed their check are included here, though plans do not use them for comfort");
    }

    /// <summary>Those that have a model.</summary>
    public IReadOnlyList<Home> Homes { get; }

    public IReadOnlyDictionary<string, ThermalModel> Models { get; }

    public int WithoutModel { get; }

    public DateTimeZone Zone { get; }

    public List<Problem> Warnings { get; } = [];

    public void Warn(Func<Home, bool> applies, Problem text)
    {
        if (Homes.Where(applies).Select(home => home.Id).ToList() is { Count: > 0 } some)
        {
            Warnings.Add($"{text}: {Import.Some(some)}.");
        }
    }

    /// <summary>The homes under the best-known weather or, where that does not cover the window, their logs' own.</summary>
    /// <param name="window">Null for any time that has weather.</param>
    /// <param name="temperatureC">A steady temperature throughout the window in place of both.</param>
    public IReadOnlyList<ThermalHome> During(Interval? window, double? temperatureC = null)
    {
        Climates.CheckSteady(temperatureC);
        var day = Duration.FromDays(1);
        Climate? Steadied(Climate? station, DateTimeZone zone) => temperatureC is { } steadyC && window is { } span
            ? Climate.Steady(steadyC, new Interval(span.Start - day, span.End + day), zone, station)
            : station;
        var climates = new Climates(_store, history => history.BestKnown(), Steadied);
        Climate? Covering(Climate? climate) => window is not { } span || climate?.Covers(span) == true ? climate : null;
        return [.. Homes.Select(home => new ThermalHome(
            home,
            Models[home.Id],
            Covering(climates.Of(home, Zone))
                ?? Covering(ThermostatHomes.OwnClimate(home, _store.Thermostats.Read(home.Id), Zone))
                ?? throw new InputException(ProblemCode.NoWeather, window is { } span
                    ? (Problem)($"The weather of home '{home.Id}' does not cover {span.Start} to {span.End}. "
                        + $"Import weather or a weather forecast for that time, or give {Input.Temperature}.")
                    : $"Home '{home.Id}' has no weather. Import some for it.")))];
    }
}
