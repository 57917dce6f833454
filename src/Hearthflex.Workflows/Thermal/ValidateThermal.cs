using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Thermal;

/// <summary>Predicted less measured room temperature, so many hours ahead, over homes.</summary>
/// <param name="RmseK">The root of the mean square over all predictions.</param>
internal sealed record ErrorsAhead(int Hours, double RmseK, Spread ErrorK);

/// <summary>One model's errors from every hour, <see cref="ThermalCheck.Hours"/> ahead.</summary>
/// <param name="WithinInterval">The share of readings within p10 to p90; null for a model that was not checked.</param>
internal sealed record HomeErrors(
    string Home, Season Season, bool UsedForComfort, int Count, double RmseK, double NoChangeRmseK, double? WithinInterval);

/// <param name="Boxes">After setpoint changes of 4 °F or more: the paper's test.</param>
/// <param name="Ahead">From every full hour: a test that needs no setpoints.</param>
internal sealed record ValidatedModels(
    int Homes, IReadOnlyList<ErrorBox> Boxes, IReadOnlyList<ErrorsAhead> Ahead, IReadOnlyList<Problem> Warnings)
{
    public IReadOnlyList<HomeErrors> ByHome { get; init; } = [];
}

/// <summary>Tests the stored thermal models on the logs.</summary>
internal static class ValidateThermal
{
    /// <summary>The errors from every hour are kept for about this many homes, evenly chosen, which bounds the memory.</summary>
    private const int MostHourlyHomes = 200;

    public static ValidatedModels Run(
        Store store, IdentificationMethod method, Instant? from = null, Instant? until = null, string? group = null,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var window = ThermostatHomes.Window(from, until);
        var homes = new ThermostatHomes(store, group);
        var fitted = new FittedHomes(store, method, group);
        var stride = (fitted.Homes.Count - 1) / MostHourlyHomes + 1;
        var hourly = fitted.Homes.Where((_, i) => i % stride == 0).Select(home => home.Id).ToHashSet();
        var tests = homes.Each(
            home => fitted.Models.TryGetValue(home.Id, out var model) && homes.QuietLog(home, window) is { } log
                && homes.ClimateOf(home, log) is { } climate
                ? Test(home, log, climate, model, hourly.Contains(home.Id))
                : null,
            progress, cancellation).OfType<HomeTest>().ToList();
        var boxes = ThermalValidation.Boxes(tests.SelectMany(test => test.AfterChanges));
        var ahead = tests.SelectMany(test => test.Hourly).GroupBy(error => error.Hours, error => error.ErrorK)
            .Select(errors => new ErrorsAhead(errors.Key, Math.Sqrt(errors.Average(error => error * error)), Spread.Of(errors)))
            .OrderBy(errors => errors.Hours).ToList();
        if (ahead.Count == 0 && boxes.Count == 0)
        {
            throw new InputException(
                $"No log has hours in a row, with weather, in a season that has a model. Check {Input.From} and {Input.To}.");
        }

        List<Problem> warnings = [.. fitted.Warnings];
        if (boxes.Count == 0)
        {
            warnings.Add("No log has a lasting setpoint change of 4 °F or more, so the paper's test is left out.");
        }

        return new ValidatedModels(tests.Count, boxes, ahead, warnings) { ByHome = [.. tests.SelectMany(test => test.Seasons)] };
    }

    private static HomeTest Test(Home home, ThermostatLog log, Climate climate, ThermalModel model, bool keepsHourly)
    {
        var test = new HomeTest(ThermalValidation.Errors(home, log, climate, model), [], []);
        foreach (var season in model.Seasons())
        {
            var hourly = ThermalValidation.EveryHour(home, log, climate, season);
            test.Hourly.AddRange(keepsHourly ? hourly : []);
            if (hourly.FindAll(error => error.Hours == ThermalCheck.Hours) is { Count: > 0 } errors)
            {
                test.Seasons.Add(new HomeErrors(
                    home.Id, season.Season, season.IsTrusted, errors.Count, ThermalCheck.Rmse(errors, error => error.ErrorK),
                    ThermalCheck.Rmse(errors, error => error.NoChangeK),
                    season.Check is { } check ? (double)errors.Count(check.Covers) / errors.Count : null));
            }
        }

        return test;
    }

    private sealed record HomeTest(List<SetpointError> AfterChanges, List<RoomError> Hourly, List<HomeErrors> Seasons);
}
