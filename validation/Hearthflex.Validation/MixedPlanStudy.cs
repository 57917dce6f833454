using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Thermal;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>Plans on a portfolio in which half of the homes have a connected thermostat, against the simulator's truth.</summary>
internal static class MixedPlanStudy
{
    private const int Homes = 300, FitDays = 28, EventDays = 6;

    public static void Run()
    {
        Console.WriteLine(
            $"Simulated by Hearthflex. {Homes} homes, half with a connected thermostat, fitted on {FitDays} days. "
            + $"Then {2 * EventDays} one-hour plans for the most that each group can give, released together. "
            + "Errors are of the mean over the plans.\n");
        Table(
            "Season | Homes | Count | True reduction, kW | Error | Truth within p10–p90 | "
            + "Error of the rebound peak | Rooms within their 2 K",
            [
                .. Rows("Winter", Instant.FromUtc(2025, 1, 6, 0, 0), 1, new FleetMix(), [7, 17]),
                .. Rows("Summer", Instant.FromUtc(2025, 7, 1, 0, 0), 28, FleetMix.Only(HomeKind.AirConditioner), [12, 16]),
            ]);
    }

    private static IEnumerable<string> Rows(string season, Instant start, double meanC, FleetMix mix, int[] hours)
    {
        var day = Duration.FromDays(1);
        var fleet = new Fleet(1, Homes) { Mix = mix with { ThermostatShare = 0.5 } };
        var simulator = new Simulator(
            fleet, new WeatherMaker(1) { MeanTemperatureC = meanC }, new Interval(
                start, start + day * (FitDays + EventDays + 1)));
        var climate = new Climate(simulator.Weather, DateTimeZone.Utc, new Place(new Site().Latitude, new Site().Longitude));
        var homes =
            simulator.Run(new Recording { Step = Telemetry.StepLength, Window = new Interval(start, start + day * FitDays) })
            .AsParallel().AsOrdered().Select(history => (Truth: history.Home, Modelled: Fit(history, climate))).ToList();
        var windows = Enumerable.Range(FitDays, EventDays)
            .SelectMany(_ => hours, (days, hour) => start + day * days + Duration.FromHours(hour))
            .Select(from => new Interval(from, from + Duration.FromHours(1))).ToList();
        (string Name, Func<SimulatedHome, HomeModel, bool> Has)[] groups =
        [
            ("All", (_, _) => true),
            ("By their meter", (_, model) => model.FittedSeasons.Length == 0),
            ("By a thermal model, on a room thermostat", (truth, model) => model.FittedSeasons.Length > 0 && truth.Plant.CurveWeight == 0),
            ("By a thermal model, on a heating curve", (truth, model) => model.FittedSeasons.Length > 0 && truth.Plant.CurveWeight > 0),
        ];
        foreach (var (name, has) in groups)
        {
            var group = homes.Where(home => has(home.Truth, home.Modelled.Model)).Select(home => home.Modelled).ToList();
            var plans = windows.Select(
                window => new Planner(group, new(new(window)) { Release = Release.Together, ControlShare = 0 }, []).TryPlan())
                .OfType<Plan>().ToList();
            if (plans.Count == 0)
            {
                continue;
            }

            var outcomes = simulator.PlaySeparately(
                [.. plans.Select(plan => new FlexEvent("e", plan.Forecast.Window, plan.Commands, null, EventStatus.Planned))]);
            var trueKw = outcomes.Average(outcome => outcome.ReductionKw);
            var covered = plans.Zip(outcomes).Count(pair =>
                pair.Second.ReductionKw >= pair.First.Forecast.ReductionKw.P10
                    && pair.Second.ReductionKw <= pair.First.Forecast.ReductionKw.P90);
            yield return $"{season} | {name} | {plans.Average(plan => plan.Forecast.Homes.Included):F0} | {trueKw:F0} | "
                + $"{Error(plans.Average(plan => plan.Forecast.ReductionKw.Mean), trueKw)} | {covered} of {plans.Count} | "
                + Error(plans.Average(plan => plan.Forecast.ReboundPeakKw.Mean), outcomes.Average(outcome => outcome.ReboundPeakKw()))
                + " | "
                + Percent(outcomes.SelectMany(outcome => outcome.Homes).Where(home => home.Responded)
                    .Average(home => home.DriftK <= 2 ? 1.0 : 0));
        }
    }

    private static ModelledHome Fit(HomeHistory history, Climate climate)
    {
        var home = new Home(history.Home.Id);
        var model = Identifier.Identify(home, history.Meter.Kw, climate, IdentificationMethod.Auto).Model;
        if (history.Thermostat is { } logged)
        {
            var modes = Array.ConvertAll(
                logged.IsCooling.Values.ToArray(), cools => cools > 0 ? ThermostatMode.Cool : ThermostatMode.Heat);
            var log = new ThermostatLog(home.Id, logged.IndoorC, modes) { SetpointC = logged.SetpointC, HvacKw = logged.HvacKw };
            model = ThermalFitter.Fit(home, log, climate, IdentificationMethod.Auto)
                .Model is { } thermal ? model.With(thermal) : model;
        }

        return new ModelledHome(home, model, climate);
    }
}
