using System.Text.Json;
using System.Text.Json.Nodes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>
/// How one kind of device is spoken to. A relay that is on blocks its appliance, so one without power blocks nothing.
/// </summary>
internal abstract class Protocol(string name)
{
    public static readonly IReadOnlyList<Protocol> All =
        [new Shelly(), new Tasmota(), new Zigbee(true), new Zigbee(false), new Native()];

    public string Name => name;

    public virtual bool HasTimer => true;

    /// <summary>Where its reports come, with + for the address.</summary>
    public abstract IReadOnlyList<string> Filters { get; }

    public static Protocol? Named(string? name) =>
        All.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public virtual bool Takes(CommandAction action) => action == CommandAction.Block;

    /// <summary>Makes a device come back unblocked from a restart, which loses its timer.</summary>
    public virtual Publication? Preparation(string address) => null;

    public abstract IEnumerable<Publication> Encode(string address, DeviceMessage message);

    /// <summary>Whether the device says that it is obeying a command; null if it says nothing of that.</summary>
    public bool? Decode(string payload)
    {
        try
        {
            return JsonNode.Parse(payload) is JsonObject report ? IsCommanded(report) : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    protected abstract bool? IsCommanded(JsonObject report);

    private static bool? IsOn(JsonNode? state) => (string?)state switch { "ON" => true, "OFF" => false, _ => null };

    private static long Seconds(DeviceMessage message) => (long)message.Lease.TotalSeconds;

    private sealed class Shelly() : Protocol("shelly")
    {
        public override IReadOnlyList<string> Filters { get; } = ["hearthflex/shelly/+/rpc", "+/events/rpc"];

        public override Publication? Preparation(string address) =>
            Call(address, "Switch.SetConfig", new() { ["id"] = 0, ["config"] = new JsonObject { ["initial_state"] = "off" } });

        // Switch.Set answers with the state before, and a relay that is already on notifies nobody, so the state is asked for.
        public override IEnumerable<Publication> Encode(string address, DeviceMessage message) =>
        [
            Call(address, "Switch.Set", message.Command is null
                ? new() { ["id"] = 0, ["on"] = false }
                : new() { ["id"] = 0, ["on"] = true, ["toggle_after"] = Seconds(message) }),
            Call(address, "Switch.GetStatus", new() { ["id"] = 0 }),
        ];

        protected override bool? IsCommanded(JsonObject report) =>
            (bool?)(report["result"] ?? report["params"]?["switch:0"])?["output"];

        private static Publication Call(string address, string method, JsonObject values) => new(
            $"{address}/rpc",
            new JsonObject { ["id"] = 1, ["src"] = $"hearthflex/shelly/{address}", ["method"] = method, ["params"] = values }
                .ToJsonString());
    }

    private sealed class Tasmota() : Protocol("tasmota")
    {
        public override IReadOnlyList<string> Filters { get; } = ["stat/+/RESULT"];

        public override Publication? Preparation(string address) => new($"cmnd/{address}/PowerOnState", "0");

        // An empty TimedPower would delete the timer and leave the relay on. Power works whether or not a timer runs.
        public override IEnumerable<Publication> Encode(string address, DeviceMessage message) =>
            [message.Command is null
                ? new($"cmnd/{address}/Power1", "OFF") : new($"cmnd/{address}/TimedPower1", $"{1000 * Seconds(message)},1")];

        protected override bool? IsCommanded(JsonObject report) => IsOn(report["POWER1"] ?? report["POWER"]);
    }

    private sealed class Zigbee(bool hasTimer) : Protocol(hasTimer ? "zigbee2mqtt" : "zigbee2mqtt-no-timer")
    {
        public override bool HasTimer => hasTimer;

        public override IReadOnlyList<string> Filters { get; } = ["zigbee2mqtt/+"];

        public override IEnumerable<Publication> Encode(string address, DeviceMessage message) =>
        [
            new($"zigbee2mqtt/{address}/set", message.Command is null ? """{"state":"OFF"}"""
                : hasTimer ? $$"""{"state":"ON","on_time":{{Seconds(message)}}}"""
                : """{"state":"ON"}"""),
        ];

        protected override bool? IsCommanded(JsonObject report) => IsOn(report["state"]);
    }

    private sealed class Native() : Protocol("hearthflex")
    {
        public override IReadOnlyList<string> Filters { get; } = ["hearthflex/device/+/state"];

        public override bool Takes(CommandAction action) => true;

        public override IEnumerable<Publication> Encode(string address, DeviceMessage message)
        {
            var command = message.Command;
            var fields = new Dictionary<string, JsonNode?>
            {
                ["action"] = command?.Action.ToString().ToLowerInvariant() ?? "release",
                ["sentAt"] = message.SentAt.ToDateTimeUtc(),
                ["seconds"] = command is null ? null : Seconds(message),
                ["changeK"] = command?.ChangeK,
                ["powerKw"] = command?.PowerKw,
                ["heatsWater"] = command?.HeatsWater,
            };
            return [new($"hearthflex/device/{address}/command",
                new JsonObject(fields.Where(field => field.Value is not null)).ToJsonString())];
        }

        protected override bool? IsCommanded(JsonObject report) => (bool?)report["commanded"];
    }
}
