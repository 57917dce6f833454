using Hearthflex.Numerics;
using Hearthflex.Tests.Cli;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class AccuracyScreenTests
{
    [Fact]
    public async Task Accuracy_FollowsAnEventThroughVerificationAndCancellation()
    {
        using var scratch = new Scratch();
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        void Run(params string[] words) => Assert.Equal(0, CommandRunner.Capture([.. words, "--store", server.StorePath]).Code);
        Run("simulate", "portfolio", "--homes", "20", "--out", scratch.PathOf("made"), "--import");
        Run("identify");
        Run("plan", "--start", "2025-02-03T17:00", "--duration", "1h", "--id", "trial");
        Run("simulate", "event", "trial", "--import");
        Assert.Contains("No event has been verified yet", (await client.Loaded("/accuracy")).Text);

        var verified = Verify.One(server.Store, "trial", cancellation: TestContext.Current.CancellationToken);
        await Soon.Until(
            async () => (await client.Get("/accuracy")).Html.Contains("href=\"/events/trial\"", StringComparison.Ordinal));
        var kept = verified.Result.ReductionKw.Mean >= verified.Details.Plan!.PromisedKw ? 1 : 0;
        Assert.Contains($"Promises kept {kept} of 1", (await client.Get("/accuracy")).Text);
        Assert.Equal(2, CommandRunner.Capture(["events", "cancel", "trial", "--store", server.StorePath]).Code);
    }

    [Fact]
    public void TrackRecord_ScoresOnlyForecastsThatRanTheirCourse()
    {
        static TrackedEvent Planned(double deliveredKw, bool wasCutShort = false) =>
            new("e", default, new Estimate(100, 90, 110), 92, deliveredKw, 50, 40, -0.25, wasCutShort);
        var imported = new TrackedEvent("old", default, null, null, 10, null, null, null, false);
        var record = new TrackRecord([Planned(100), Planned(80), Planned(125), Planned(5, wasCutShort: true), imported]);
        Assert.Equal((2, 4), (record.PromisesKept, record.Promises));
        Assert.Equal(0.2, record.Reduction.Median, 6);
        Assert.Equal(1 / 3.0, record.Reduction.Coverage, 9);
        Assert.Equal([0.25f, 0.25f, 0.25f], record.ReboundErrors);
    }
}
