using Hearthflex.Numerics;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class AccuracyScreenTests
{
    [Fact]
    public async Task Accuracy_WithNoEventIsEmpty()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("No event has been verified yet", (await client.Loaded("/accuracy")).Text);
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
