using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class BroadcastScreenTests
{
    [Fact]
    public async Task Broadcast_WithoutSteeringSaysHowToStartIt()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("--mqtt and --steer", (await client.Get("/broadcast")).Text);
    }

    [Fact]
    public async Task Broadcast_ShowsLiveStepsAndAHalt()
    {
        using var embedded = new EmbeddedBroker();
        await using var server = await TestServer.Start(
            new ServerOptions { Clock = new ServerClock(Instant.FromUtc(2025, 1, 15, 0, 0), 600) },
            more: services => services.AddSingleton(embedded.Broker).AddRunning<LiveSteering>().AddRunning<DemoSubstation>());
        using var client = await ConsoleClient.SignIn(server);
        await Soon.Until(() => SteeringLog.Read(server.Store)?.Steps.Count(step => step.TotalKw > 0) >= 2);
        Assert.Contains("Simulated, not measured", (await client.Get("/broadcast")).Text);
        server.App.Services.GetRequiredService<Notifications>().Hear(new Stop(StopKind.ReleaseAll, "", default));
        await Soon.Until(() => SteeringLog.Read(server.Store)!.State == SteeringState.Halted);
        Assert.Matches(@"halted Last signal on \d+ Jan 2025", (await client.Get("/broadcast")).Text);
    }

    [Fact]
    public void SteeringLog_MeasuresAgainstTheLevelAtRest()
    {
        var log = new SteeringLog(SteeringState.Steering, [new SteeredStep(-1, 0, null, 0, 0, TotalKw: 9000)]);
        foreach (var (number, wantedKw) in ((double[])[0, 0, 100, 100]).Index())
        {
            log = log.With(new SteeredStep(number, wantedKw, wantedKw, 0, 0), []);
        }

        Assert.Null(log.TrackingError());
        log = log.With(new SteeredStep(4, 0, 0, 0, 0), [(4, 490), (3, 510), (2, 570), (1, 640), (9, 1)]);
        Assert.Equal([double.NaN, double.NaN, 20, 70, 140, double.NaN], log.MeasuredKw());
        Assert.Equal(Math.Sqrt((30 * 30 + 40 * 40) / 2.0) / 100, log.TrackingError()!.Value, 9);
        Assert.Equal([4, 291], log.With(new SteeredStep(291, 0, 0, 0, 0), []).Steps.Select(step => step.Number));
    }
}
