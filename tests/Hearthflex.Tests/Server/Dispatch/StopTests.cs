using Hearthflex.Planning;
using Hearthflex.Server;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Dispatch;

public sealed class StopTests
{
    private static readonly Instant Start = DispatchRig.Start;

    [Theory]
    [InlineData("POST release-all")]
    [InlineData("POST events/e/cancel")]
    [InlineData("POST homes/a/opt-out")]
    [InlineData("POST homes/a/not-today")]
    [InlineData("DELETE homes/a/enrolment")]
    public async Task Stop_OnAFullDisk_Releases_OutlastsARestart_AndIsStoredLater(string request)
    {
        using var files = new Scratch();
        var options = new ServerOptions { Clock = new ServerClock(Start), StopsFile = files.PathOf("stops") };
        var relays = new Relays(options.Clock.Uptime);
        await using var server = await Blocking(options, relays);
        using var disk = new Disk(server.StorePath) { IsFull = true };

        var answer = await server.Send(request, idempotencyKey: "once");
        Assert.Equal((202, false), (answer.Status, answer.Json.GetProperty("stored").GetBoolean()));
        await Soon.Until(() => !relays.IsBlocked("a"));
        Assert.Contains("unstored-stop", (await server.Send("GET /healthz")).Text);
        var (home, flexEvent) = (await server.Send("GET homes/a"), await server.Send("GET events/e"));
        Assert.Matches(
            "\"optedOut\":true|\"(dayOff|enrolled)Until\":\"|\"stage\":\"(stopped|cancelled)", home.Text + flexEvent.Text);
        await server.App.StopAsync(TestContext.Current.CancellationToken);
        Assert.Equal(OrderState.Active, server.Store.Orders.Of("e")[0].State);

        var (commands, releases) = (0, 0);
        relays.Sending = message => Interlocked.Increment(ref message.Command is null ? ref releases : ref commands);
        await using var restarted = HearthflexServer.Build(
            server.Store, options with { Urls = "http://127.0.0.1:0", Logs = false }, services => services.AddSingleton<IDevices>(
                relays));
        await restarted.StartAsync(TestContext.Current.CancellationToken);
        await Soon.Until(() => releases > 0);
        disk.IsFull = false;
        await Soon.Until(
            () => server.Store.Orders.Of("e")[0].State == OrderState.Done && new UnstoredStops(options.StopsFile).All.Count == 0);
        await restarted.StopAsync(TestContext.Current.CancellationToken);

        Assert.Equal(0, commands);
        var isAvailable = server.Store.Homes.Find("a")!.IsAvailable(new(Start, Start + Duration.FromHours(1)), DateTimeZone.Utc);
        Assert.True(server.Store.Orders.IsHalted || server.Store.Orders.CancelledEvents().Contains("e") || !isAvailable);
    }

    [Fact]
    public async Task Stop_ThatCanBeKeptNowhere_Releases_AndSaysThatARestartWouldUndoIt()
    {
        var options = new ServerOptions { Clock = new ServerClock(Start) };
        var relays = new Relays(options.Clock.Uptime);
        await using var server = await Blocking(options, relays);
        using var disk = new Disk(server.StorePath) { IsFull = true };
        var answer = await server.Send("POST release-all");
        Assert.Equal(503, answer.Status);
        Assert.Contains("a restart would undo it", answer.Text);
        await Soon.Until(() => !relays.IsBlocked("a"));
    }

    private static async Task<TestServer> Blocking(ServerOptions options, Relays relays)
    {
        var window = new Interval(Start, Start + Duration.FromHours(1));
        void Prepare(Store store)
        {
            store.Homes.Save([Relays.Home("a")]);
            store.Events.Save(
                new FlexEvent("e", window, [new("a", CommandAction.Block, Start, window.End)], null, EventStatus.Planned));
        }

        var server = await TestServer.Start(options, Prepare, services => services.AddSingleton<IDevices>(relays));
        await server.Json("POST events/e/approve");
        await Soon.Until(() => server.Store.Orders.Of("e")[0].State == OrderState.Active);
        return server;
    }
}
