using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Server.Demo;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Tests.Workflows;

public sealed class PlanEventTests
{
    [Fact]
    public void Refusal_NamesAReboundLimitThatCanBeKept()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var store = Store.Temporary();
        var start = new DemoPortfolio(store, homes: 100, seed: 1, cancellation: cancellation).Evening;
        var hour = new ForecastRequest(new Interval(start, start + Duration.FromHours(1)));
        for (var targetKw = 25; targetKw <= 35; targetKw += 5)
        {
            var request = new PlanRequest(hour) { TargetKw = targetKw, MaxReboundKw = 35 };
            var refusal = Assert.Throws<CannotMeetException>(() => Plan(request));
            var plan = Plan(request with { MaxReboundKw = refusal.LowestReboundKw });
            Assert.InRange(plan.PromisedReboundKw, 35, refusal.LowestReboundKw!.Value);
        }

        PlanRecord Plan(PlanRequest request) => new PlanEvent(request) { DryRun = true }.Run(store, cancellation).Plan!;
    }
}
