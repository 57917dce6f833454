using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Planning;
using Hearthflex.Simulation;
using Hearthflex.Storage;
using Hearthflex.Workflows.Assessing;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Simulating;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows;

/// <param name="Forecast">Of the last event's hour with every home released together, before anything was learnt.</param>
/// <param name="Trials">The events that were learnt from.</param>
/// <param name="Last">The event that was planned with the calibration, and <paramref name="Truth"/> what it really did.</param>
internal sealed record DemoResult(
    Scenario Scenario,
    long Readings,
    HomeSurvey Survey,
    Forecast Forecast,
    IReadOnlyList<VerifiedEvent> Trials,
    Calibration Calibration,
    VerifiedEvent Last,
    PlayedEvent Truth);

/// <summary>
/// The whole loop on simulated homes: a week of trial events, and then one that is planned with what they taught.
/// </summary>
internal static class Demo
{
    private const double ControlShare = 0.3;

    private static readonly int[] TrialHours = [17, 7, 12, 18, 9, 15, 20];

    /// <param name="storeFile">Must not exist. It appears only once the store is whole.</param>
    public static DemoResult Run(
        int homes, int seed, string storeFile, Action<double> progress, CancellationToken cancellation = default)
    {
        Bounds.Within("number of homes", homes, 20, 100_000);

        // Relays less reliable than a new portfolio assumes, so that there is something to learn.
        var scenario = new Scenario { Homes = homes, Seed = seed, Delivery = new Delivery { SuccessRate = 0.75 } };
        var scratch = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            var draft = Path.Combine(scratch.FullName, "demo.db");
            DemoResult result;
            using (var store = Store.OpenOrCreate(draft))
            {
                var made = SimulatePortfolio.Run(scenario, scratch.FullName, store, share => progress(0.4 * share), cancellation);
                result = Loop(store, scenario, made.Readings, share => progress(0.4 + 0.6 * share), cancellation);
            }

            File.Move(draft, storeFile, overwrite: false);
            return result;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static DemoResult Loop(
        Store store, Scenario scenario, long readings, Action<double> progress, CancellationToken cancellation)
    {
        ForecastRequest At(int day, int hour) => new(new Interval(
            scenario.Midnight(scenario.Days + day) + Duration.FromHours(hour),
            scenario.Midnight(scenario.Days + day) + Duration.FromHours(hour + 1)));
        string Plan(string id, PlanRequest request) =>
            new PlanEvent(request with { ControlShare = ControlShare, Seed = scenario.Seed }) { Id = id }.Run(
                store, cancellation).Event.Id;

        var models = Identify.Run(
            store, IdentificationMethod.Auto, null, share => progress(0.3 * share), cancellation: cancellation);
        var survey = HomeSurvey.Of(store, models);
        var evening = At(TrialHours.Length + 1, 17);
        var forecast = Forecasts.Run(store, evening).Forecast;

        var ids = TrialHours.Select(
            (hour, day) => Plan($"trial-{day + 1}", new PlanRequest(At(day, hour)) { Release = Release.Together })).ToList();
        new SimulateEvent(store, ids[^1]).Record(null, import: true, share => progress(0.35 + 0.2 * share), cancellation);
        var trials = Verify.All(store, cancellation: cancellation).Events;
        var calibration = Learn.Run(store, cancellation).Pauses!;
        progress(0.7);

        var last = Plan("evening", new PlanRequest(evening with { Obedience = calibration.Obedience() }));
        var simulation = new SimulateEvent(store, last);
        simulation.Record(null, import: true, share => progress(0.7 + 0.2 * share), cancellation);
        var verified = Verify.One(store, last, cancellation: cancellation);
        return new DemoResult(scenario, readings, survey, forecast, trials, calibration, verified, simulation.Play());
    }
}
