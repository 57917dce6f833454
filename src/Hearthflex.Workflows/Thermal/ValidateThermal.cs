using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Thermal;

/// <summary>Predicted less measured room temperature, so many hours ahead, over homes.</summary>
/// <param name="RmseK">The root of the mean square over all predictions.</param>
internal sealed record ErrorsAhead(int Hours, double RmseK, Spread ErrorK);

/// <param name="Boxes">After setpoint changes of 4 °F or more: the paper's test.</param>
/// <param name="Ahead">From every full hour: a test that needs no setpoints.</param>
internal sealed record ValidatedModels(
    int Homes, IReadOnlyList<ErrorBox> Boxes, IReadOnlyList<ErrorsAhead> Ahead, IReadOnlyList<Problem> Warnings);

/// <summary>Tests the stored thermal models on the logs.</summary>
internal static class ValidateThermal
{
    private const int MostHours = 6;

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
                ? new HomeTest(
                    ThermalValidation.Errors(home, log, climate, model),
                    [.. Enumerable.Range(1, MostHours).Select(hours =>
                        hourly.Contains(home.Id) ? ThermalValidation.ErrorsAhead(home, log, climate, model, hours) : [])])
                : null,
            progress, cancellation).OfType<HomeTest>().ToList();
        var boxes = ThermalValidation.Boxes(tests.SelectMany(test => test.AfterChanges));
        var ahead = Enumerable.Range(1, MostHours)
            .Select(hours => (Hours: hours, Errors: tests.SelectMany(test => test.Hourly[hours - 1]).ToList()))
            .Where(one => one.Errors.Count > 0)
            .Select(
                one => new ErrorsAhead(one.Hours, Math.Sqrt(one.Errors.Average(error => error * error)), Spread.Of(one.Errors)))
            .ToList();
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

        return new ValidatedModels(tests.Count, boxes, ahead, warnings);
    }

    private sealed record HomeTest(List<SetpointError> AfterChanges, List<double>[] Hourly);
}
