using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using MQTTnet;

namespace Hearthflex.Tests.Server.Devices;

public sealed class DriverTests
{
    private static readonly Instant Now = Instant.FromUtc(2025, 1, 15, 17, 0);

    [Theory]
    [InlineData("shelly", true, "r/rpc",
        """{"id":1,"src":"hearthflex/shelly/r","method":"Switch.Set","params":{"id":0,"on":true,"toggle_after":899}}""")]
    [InlineData("shelly", false, "r/rpc",
        """{"id":1,"src":"hearthflex/shelly/r","method":"Switch.Set","params":{"id":0,"on":false}}""")]
    [InlineData("tasmota", true, "cmnd/r/TimedPower1", "899000,1")]
    [InlineData("tasmota", false, "cmnd/r/Power1", "OFF")]
    [InlineData("zigbee2mqtt", true, "zigbee2mqtt/r/set", """{"state":"ON","on_time":899}""")]
    [InlineData("zigbee2mqtt", false, "zigbee2mqtt/r/set", """{"state":"OFF"}""")]
    [InlineData("hearthflex", true, "hearthflex/device/r/command",
        """{"action":"block","sentAt":"2025-01-15T17:00:00Z","seconds":899}""")]
    [InlineData("hearthflex", false, "hearthflex/device/r/command", """{"action":"release","sentAt":"2025-01-15T17:00:00Z"}""")]
    public void Encode_IsAsDocumented_AndRoundsTheLeaseDown(string protocol, bool blocks, string topic, string payload)
    {
        var command = blocks ? new Command("h", CommandAction.Block, Now, Now + Duration.FromHours(1)) : null;
        var device = new Device(protocol, "r");
        var sent = Driver.For(device).Encode(new DeviceMessage(device, command, Duration.FromSeconds(899.9), Now));
        Assert.Contains(new Publication(topic, payload), sent);
    }

    [Theory]
    [InlineData("shelly", """{"id":1,"result":{"was_on":true}}""", null)]
    [InlineData("shelly", """{"id":1,"result":{"id":0,"output":true}}""", true)]
    [InlineData("shelly", """{"method":"NotifyStatus","params":{"ts":1.5,"switch:0":{"id":0,"output":false}}}""", false)]
    [InlineData("shelly", """{"method":"NotifyStatus","params":{"switch:1":{"output":true}}}""", null)]
    [InlineData("shelly", """{"result":7}""", null)]
    [InlineData("tasmota", """{"POWER":"ON"}""", true)]
    [InlineData("tasmota", """{"POWER1":"OFF"}""", false)]
    [InlineData("tasmota", """{"POWER2":"ON"}""", null)]
    [InlineData("zigbee2mqtt", """{"linkquality":80,"state":"ON"}""", true)]
    [InlineData("zigbee2mqtt", """{"state":1}""", null)]
    [InlineData("hearthflex", """{"commanded":true,"commanded":false}""", null)]
    [InlineData("hearthflex", "online", null)]
    public void Decode_TrustsOnlyThePresentState(string protocol, string payload, bool? expected) =>
        Assert.Equal(
            expected is { } isOn ? isOn ? DeviceNews.On : DeviceNews.Off : null,
            Driver.For(new Device(protocol, "r")).Decode(new Publication("any", payload))?.News);

    [Theory]
    [InlineData("shelly", "r", "r/online", "true")]
    [InlineData("tasmota", "r", "tele/r/LWT", "Online")]
    [InlineData("zigbee2mqtt", "r", "zigbee2mqtt/r/availability", """{"state":"online"}""")]
    [InlineData("zigbee2mqtt", "homes/7/r", "homes/7/r/availability", "online")]
    [InlineData("zigbee2mqtt", "homes/7/r", "homes/7/bridge/state", """{"state":"online"}""")]
    public void Decode_KnowsADeviceThatComesOnline_OnATopicThatIsListenedTo(string protocol, string address, string topic, string payload)
    {
        var (drivers, device) = (new Drivers(), new Device(protocol, address));
        Assert.Contains(
            Drivers.Filters.Concat(drivers.Add(device)),
            filter => MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch);
        Assert.Equal([new DeviceReport(device.Key, DeviceNews.Online)], drivers.Decode(new Publication(topic, payload)));
    }
}
