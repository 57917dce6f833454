using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Hearthflex.Tests.Server.Devices;

public sealed class MqttDevicesTests
{
    private readonly ServerClock _clock = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("zwave", "r", false, false, "protocol")]
    [InlineData("shelly", "a/#", false, false, "address")]
    [InlineData("tasmota", "r", false, true, "only block")]
    [InlineData("zigbee2mqtt-no-timer", "r", false, false, "by itself")]
    [InlineData("zigbee2mqtt-no-timer", "r", true, false, null)]
    [InlineData("hearthflex", "r", false, true, null)]
    public void Refusal_NamesWhatTheDeviceCannotDo(string? protocol, string address, bool accepts, bool movesSetpoint, string? expected)
    {
        using var devices = Devices(new Broker(new Uri("mqtt://127.0.0.1")));
        var home = new Home("h") { DeviceProtocol = protocol, DeviceAddress = address, AcceptsNoTimer = accepts };
        var refusal =
            devices.Refusal(
                home, Block(home).Command! with { Action = movesSetpoint ? CommandAction.Setpoint : CommandAction.Block });
        Assert.Equal(expected is null, refusal is null);
        Assert.Contains(expected ?? "", refusal?.Words() ?? "");
    }

    [Fact]
    public async Task Send_WhileTheBrokerIsDown_IsNotDeliveredAfterItsRestart()
    {
        Home[] homes =
            [.. ((string[])["shelly", "tasmota"]).Select(name => new Home(name) { DeviceProtocol = name, DeviceAddress = name })];
        var first = new EmbeddedBroker();
        using var devices = Devices(first.Broker);
        using var relays = new SimulatedDevices(first.Broker, homes, _clock, NullLogger.Instance);
        await Task.WhenAll(devices.StartAsync(Cancellation), relays.StartAsync(Cancellation));
        await Soon.Until(() => devices.IsConnected && relays.IsConnected);

        first.Dispose();
        await Soon.Until(() => !devices.IsConnected && !relays.IsConnected);
        devices.Send([Block(homes[0])]);
        using var second = new EmbeddedBroker(first.Broker.Url.Port);
        await Soon.Until(() => devices.IsConnected && relays.IsConnected);
        devices.Send([Block(homes[1])]);

        await Soon.Until(() => devices.TakeReports().Contains(new DeviceReport("tasmota:tasmota", DeviceNews.On)));
        var held = Assert.Single(relays.Held());
        Assert.Equal(("tasmota", Dispatcher.Lease), (held.Home, held.Until - held.From));
    }

    [Fact]
    public async Task Send_DropsACommandWhoseShardWasLostMeanwhile()
    {
        Home[] homes =
            [.. ((string[])["lost", "kept"]).Select(id => new Home(id) { DeviceProtocol = "shelly", DeviceAddress = id })];
        using var embedded = new EmbeddedBroker();
        using var devices = Devices(embedded.Broker);
        using var relays = new SimulatedDevices(embedded.Broker, homes, _clock, NullLogger.Instance);
        await Task.WhenAll(devices.StartAsync(Cancellation), relays.StartAsync(Cancellation));
        await Soon.Until(() => devices.IsConnected && relays.IsConnected);

        devices.Send([Block(homes[0]) with { MayCommand = () => false }, Block(homes[1]) with { MayCommand = () => true }]);
        await Soon.Until(() => devices.TakeReports().Contains(new DeviceReport("shelly:kept", DeviceNews.On)));
        Assert.Equal("kept", Assert.Single(relays.Held()).Home);
    }

    [Fact]
    public async Task Broker_ThatKnowsOnlyTheOlderProtocol_IsSpokenToInThat()
    {
        var home = new Home("h") { DeviceProtocol = "zigbee2mqtt", DeviceAddress = "flat-7/relay" };
        using var embedded = new EmbeddedBroker();
        embedded.Server.ValidatingConnectionAsync += client =>
        {
            client.ReasonCode = client.ProtocolVersion == MqttProtocolVersion.V311
                ? MqttConnectReasonCode.Success
                : MqttConnectReasonCode.UnsupportedProtocolVersion;
            return Task.CompletedTask;
        };
        using var devices = Devices(embedded.Broker);
        using var relays = new SimulatedDevices(embedded.Broker, [home], _clock, NullLogger.Instance);
        await Task.WhenAll(devices.StartAsync(Cancellation), relays.StartAsync(Cancellation));
        await Soon.Until(() => devices.IsConnected && relays.IsConnected);

        devices.Send([Block(home)]);
        await Soon.Until(() => devices.TakeReports().Contains(new DeviceReport(home.Device!.Key, DeviceNews.On)));
        Assert.Single(relays.Held());
    }

    [Fact]
    public async Task Steering_AnswersAWishWithASignal_AndKeepsItsState()
    {
        using var embedded = new EmbeddedBroker();
        using var store = Store.Temporary();
        var signals = new ConcurrentQueue<JsonNode>();
        using var link = new MqttLink(embedded.Broker, ["hearthflex/steer/signal"],
            heard => signals.Enqueue(JsonNode.Parse(heard.Payload)!), NullLogger.Instance);
        await link.StartAsync(Cancellation);
        async Task<double[]> SteerFrom(Instant start)
        {
            var options = new ServerOptions { Urls = "http://127.0.0.1:0", Logs = false, Clock = new ServerClock(start, 1500) };
            await using var server = HearthflexServer.Build(
                store, options, services => services.AddSingleton(embedded.Broker).AddRunning<LiveSteering>());
            var wanted = signals.Count + 3;
            await server.StartAsync(Cancellation);
            await Soon.Until(() =>
            {
                _ = link.Publish(new("hearthflex/steer/building", "not JSON"), Duration.FromMinutes(1));
                _ = link.Publish(new("hearthflex/steer/wanted", """{"wantedKw":-50,"outdoorC":2}"""), Duration.FromMinutes(1));
                return signals.Count >= wanted;
            });
            await server.StopAsync(Cancellation);
            return [.. JsonNode.Parse(store.Settings.Get("steering")!)!["State"]!["Heard"]!.AsArray().Select(value => (double)value!)];
        }

        var before = await SteerFrom(Instant.FromUtc(2025, 1, 15, 0, 0));
        var after = await SteerFrom(Instant.FromUtc(2025, 1, 16, 0, 0));

        // The homes still remember the signals from before the restart, so the controller must too.
        Assert.All(signals, signal => Assert.InRange((double)signal["offsetK"]!, -2, 2));
        Assert.InRange(before.Length, 2, after.Length - 1);
        Assert.Equal(before, after[..before.Length]);
        Assert.InRange(after.Length, signals.Count - 2, 288);
    }

    private MqttDevices Devices(Broker broker) => new(broker, _clock, NullLogger<MqttDevices>.Instance);

    private DeviceMessage Block(Home home)
    {
        var now = _clock.GetCurrentInstant();
        return new(
            home.Device!, new Command(home.Id, CommandAction.Block, now, now + Duration.FromHours(1)), Dispatcher.Lease, now);
    }
}
