using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>Our own protocol. It has no question, since its devices report every change and every connection.</summary>
internal sealed class NativeDriver(Device device) : Driver(device)
{
    public static readonly string[] Filters = ["hearthflex/device/+/state"];

    public static string? AddressIn(string[] topic) => topic is ["hearthflex", "device", var address, "state"] ? address : null;

    public override IEnumerable<Publication> Encode(DeviceMessage message)
    {
        if (message.IsQuestion)
        {
            return [];
        }

        var command = message.Command;
        var fields = new Dictionary<string, JsonNode?>
        {
            ["action"] = command?.Action.ToString().ToLowerInvariant() ?? "release",
            ["sentAt"] = message.SentAt.ToDateTimeUtc(),
            ["seconds"] = command is null ? null : Seconds(message.Lease),
            ["changeK"] = command?.ChangeK,
            ["powerKw"] = command?.PowerKw,
            ["heatsWater"] = command?.HeatsWater,
        };
        var payload = new JsonObject(fields.Where(field => field.Value is not null));
        return [new($"hearthflex/device/{Address}/command", payload.ToJsonString())];
    }

    protected override DeviceReport? Decode(Publication heard, JsonNode? json) => State((bool?)json?["commanded"]);
}
