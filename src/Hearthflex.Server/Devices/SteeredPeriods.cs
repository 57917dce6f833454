using Hearthflex.Broadcast;
using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Server.Devices;

/// <summary>
/// Makes an event of each unbroken period in which a change was wanted in one direction, so that it can be verified.
/// </summary>
internal static class SteeredPeriods
{
    /// <summary>Half of the log's day, so that a period is stored before its start is forgotten.</summary>
    private const int MostSteps = 12 * HomeRule.StepsPerHour;

    /// <summary>Stores the periods that have ended before this step, and have no event yet.</summary>
    public static void Record(Store store, SteeringLog log, long step)
    {
        var recordedUntil = store.Events.Headings().Where(heading => heading.Origin == Origin.Steering)
            .Select(heading => heading.Window.End).DefaultIfEmpty(Instant.MinValue).Max();
        var period = new List<SteeredStep>();
        foreach (var next in log.Steps.Where(each => each.Start >= recordedUntil))
        {
            var goesOn = period.Count is > 0 and < MostSteps && next.Number == period[^1].Number + 1
                && Sign(next) == Sign(period[0]);
            if (!goesOn)
            {
                Save(store, period);
                period = [];
            }

            if (Sign(next) != 0)
            {
                period.Add(next);
            }
        }

        if (period.Count > 0 && period[^1].Number + 1 < step)
        {
            Save(store, period);
        }
    }

    /// <summary>While the controller trains it follows no wish.</summary>
    private static int Sign(SteeredStep step) => step.PredictedKw is null ? 0 : Math.Sign(step.WantedKw);

    private static void Save(Store store, List<SteeredStep> period)
    {
        if (period.Count == 0 || SteeredGroup.Homes(store) is not { Count: > 0 } homes)
        {
            return;
        }

        var window = new Interval(period[0].Start, period[^1].Start + Duration.FromSeconds(HomeRule.StepSeconds));
        var offsetK = period.Average(step => step.OffsetK);
        var wantedKw = period.Average(step => step.WantedKw);
        double[] predictedKw = [.. period.Select(step => step.PredictedKw!.Value)];
        var forecast = CurveForecast.Of(window, predictedKw, Estimate.Normal(1, 0), homes.Count, double.NaN);
        var request = new PlanRequest(
            new ForecastRequest(window))
        { Confidence = 0.5, Release = Release.Together, ControlShare = 0 };
        var record = new PlanRecord(
            request, null, SteeredGroup.Name(store), forecast, Math.Abs(wantedKw), 0, [], 0,
            ["The forecast is the controller's own, step by step. It has no interval, and says nothing of the rebound."]);
        var commands = homes.Order(StringComparer.Ordinal)
            .Select(home => new Command(home, CommandAction.Setpoint, window.Start, window.End, offsetK));
        Proposal.Submit(store, () => new Proposal(Origin.Steering, [.. commands], record)
        {
            Pool = homes,
            Direction = wantedKw > 0 ? Direction.Increase : Direction.Decrease,
        });
    }
}
