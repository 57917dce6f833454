using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>The first output of a Shelly of the second generation or later, by its RPC over MQTT.</summary>
internal sealed class ShellyDriver(Device device) : Driver(device)
{
    public static readonly string[] Filters = ["hearthflex/shelly/+/rpc", "+/events/rpc", "+/online"];

    private const int SwitchCall = 1, ConfigCall = 2;

    private volatile bool _isGuarded;

    public static string? AddressIn(string[] topic) => topic switch
    {
        ["hearthflex", "shelly", var address, "rpc"] => address,
        [var address, "events", "rpc"] => address,
        [var address, "online"] => address,
        _ => null,
    };

    public override IEnumerable<Publication> Encode(DeviceMessage message)
    {
        if (message.Command is not null && !_isGuarded)
        {
            // A power cut starts it off. A warm restart may keep the output without its timer, which the saved one then ends.
            var config = new JsonObject
            {
                ["initial_state"] = "off",
                ["auto_on"] = false,
                ["auto_off"] = true,
                ["auto_off_delay"] = Seconds(Dispatcher.Lease),
            };
            yield return Call(ConfigCall, "Switch.SetConfig", new() { ["id"] = 0, ["config"] = config });
        }

        if (!message.IsQuestion)
        {
            yield return Call(SwitchCall, "Switch.Set", message.IsRelease
                ? new() { ["id"] = 0, ["on"] = false }
                : new() { ["id"] = 0, ["on"] = true, ["toggle_after"] = Seconds(message.Lease) });
        }

        // Switch.Set answers with the state before, and a relay that is already on notifies nobody.
        yield return Call(SwitchCall, "Switch.GetStatus", new() { ["id"] = 0 });
    }

    protected override DeviceReport? Decode(Publication heard, JsonNode? json)
    {
        if (json is null)
        {
            // It may come back reset, or be another device with the same prefix.
            _isGuarded = false;
            return heard.Payload is "true" or "false" ? Presence(heard.Payload == "true") : null;
        }

        if (json["error"] is { } error)
        {
            var what = (int?)json["id"] == ConfigCall ? "the settings that end a block after a restart" : "the command";
            return Refusal($"The Shelly refused {what}, with error {(int?)error["code"]}.");
        }

        _isGuarded |= (int?)json["id"] == ConfigCall && json["result"] is not null;
        return State((bool?)(json["result"] ?? json["params"]?["switch:0"])?["output"]);
    }

    private Publication Call(int id, string method, JsonObject values) => new(
        $"{Address}/rpc",
        new JsonObject { ["id"] = id, ["src"] = $"hearthflex/shelly/{Address}", ["method"] = method, ["params"] = values }
            .ToJsonString());
}
