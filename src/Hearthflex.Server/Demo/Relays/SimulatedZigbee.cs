using System.Text.Json.Nodes;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo.Relays;

/// <summary>
/// After the on_off converter of zigbee-herdsman-converters, and the Zigbee Cluster Library's On With Timed Off, which never
/// shortens a timer. Like many, it does not report when that ends.
/// </summary>
/// <param name="address">With its base topic.</param>
internal sealed class SimulatedZigbee(string home, string address) : SimulatedRelay(home, address)
{
    private Instant? _offAt;

    /// <summary>As Tuya's TS0001 and TS011F do.</summary>
    public bool DropsOnTime { get; init; }

    /// <summary>Its power_on_behavior is "previous", not "off".</summary>
    public bool RestoresLast { get; init; }

    /// <summary>Zigbee2MQTT publishes availability only if it is set up to.</summary>
    public bool HasAvailability { get; init; } = true;

    public override Instant? OffAt => _offAt;

    public override IReadOnlyList<string> Topics => [$"{Address}/set", $"{Address}/get"];

    public override void Announce(bool isOnline)
    {
        if (HasAvailability)
        {
            Say($"{Address}/availability", new JsonObject { ["state"] = isOnline ? "online" : "offline" });
        }
    }

    public override void SwitchOnByHand()
    {
        Set(true, null);
        Show();
    }

    protected override void Obey(Publication heard, JsonNode? json)
    {
        if (heard.Topic.EndsWith("/set", StringComparison.Ordinal))
        {
            Set((string?)json?["state"] == "ON", DropsOnTime ? null : (double?)json?["on_time"]);
        }

        Show();
    }

    protected override void TimeOut() => Set(false, null);

    protected override void Boot(bool isWarm) => Set(IsOn && RestoresLast, null);

    private void Set(bool isOn, double? onTime)
    {
        _offAt = isOn && onTime is { } seconds ? Instant.Max(_offAt ?? Now, Now + Duration.FromSeconds(seconds)) : null;
        Switch(isOn);
    }

    private void Show() => Say(Address, new JsonObject { ["linkquality"] = 80, ["state"] = IsOn ? "ON" : "OFF" });
}
