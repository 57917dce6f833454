using Hearthflex.Benchmarks;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hearthflex.Tests.Server.Devices;

public sealed class KillTests
{
    [Fact]
    public async Task Server_KilledMidEvent_RenewsWhatRuns_AndReleasesWhatEndedMeanwhile_ThroughMosquitto()
    {
        var url =
            Needed.Variable("HEARTHFLEX_TEST_MQTT", "Start Mosquitto, and give its address, such as mqtt://127.0.0.1:1883.");
        using var files = new Scratch();
        using var store = Store.OpenOrCreate(files.PathOf("store.db"));
        var start = SystemClock.Instance.GetCurrentInstant();
        var key = store.Keys.Create("test", Role.Operator, null, start).Secret;

        // Other tests share the broker.
        var run = $"{Guid.NewGuid():N}";
        List<Home> homes = [.. Device.Protocols.Select(protocol => new Home(protocol)
        {
            DeviceProtocol = protocol,
            DeviceAddress = protocol == Device.Zigbee ? $"{run}/flat-1/relay" : $"{run}-{protocol}",
            AcceptsNoTimer = true,
        })];
        store.Homes.Save(homes);
        store.Orders.Save(homes.Select((home, i) => new Order("e", i, new(home.Id, CommandAction.Block, start, start + Duration.FromHours(1)))));
        using var relays = new SimulatedDevices(new Broker(new Uri(url)), homes, SystemClock.Instance, NullLogger.Instance);
        await relays.StartAsync(TestContext.Current.CancellationToken);
        await Soon.Until(() => relays.IsConnected);
        Dictionary<string, Instant> Ends() => relays.Held().ToDictionary(held => held.Home, held => held.Until);

        using (var killed = await ServerProcess.Start(store.Name, key, ["--mqtt", url]))
        {
            await Soon.Until(() => store.Orders.Of("e").TrueForAll(order => order.State == OrderState.Active));
            killed.Kill();
        }

        var before = Ends();
        store.Homes.Save([homes.Single(home => !home.HasTimer) with { OptedOut = true }]);
        using var server = await ServerProcess.Start(store.Name, key, ["--mqtt", url]);
        await Soon.Until(() => Ends().All(end => end.Key == Device.ZigbeeWithoutTimer
            ? end.Value <= SystemClock.Instance.GetCurrentInstant()
            : end.Value > before[end.Key]));

        await server.Post("release-all");
        await Soon.Until(() => store.Orders.Of("e").TrueForAll(order => order.State == OrderState.Done));
        Assert.Equal(homes.Count, relays.Held().Count(held => held.Until <= SystemClock.Instance.GetCurrentInstant()));
        Assert.Equal("ok", (string?)(await server.Get("/healthz"))["status"]);
    }
}
