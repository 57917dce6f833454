using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>A switch behind an instance of Zigbee2MQTT, each of which has its own base topic.</summary>
internal sealed class ZigbeeDriver(Device device) : Driver(device)
{
    public const string Availability = "/availability", BridgeState = "/bridge/state";

    public string BaseTopic => Address[..Address.LastIndexOf('/')];

    public static string[] FiltersUnder(string baseTopic) =>
        [$"{baseTopic}/+", $"{baseTopic}/+{Availability}", baseTopic + BridgeState];

    public override IEnumerable<Publication> Encode(DeviceMessage message)
    {
        if (!message.IsQuestion)
        {
            yield return new($"{Address}/set", message.IsRelease ? """{"state":"OFF"}"""
                : message.Device.Protocol == Device.ZigbeeWithoutTimer ? """{"state":"ON"}"""
                : $$"""{"state":"ON","on_time":{{Seconds(message.Lease)}}}""");
        }

        // What the bridge publishes after a command is what it expects. This reads the relay itself.
        yield return new($"{Address}/get", """{"state":""}""");
    }

    // Before version 2, availability could be plain text.
    protected override DeviceReport? Decode(Publication heard, JsonNode? json) =>
        (json is null ? heard.Payload : (string?)json["state"]) switch
        {
            "ON" => State(true),
            "OFF" => State(false),
            "online" => Presence(true),
            "offline" => Presence(false),
            _ => null,
        };
}
