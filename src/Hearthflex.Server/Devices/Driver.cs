using System.Text.Json;
using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>
/// Speaks to one device in its maker's protocol. A relay that is on blocks its appliance, so one without power blocks nothing.
/// </summary>
internal abstract class Driver(Device device)
{
    protected string Address { get; } = device.FullAddress;

    private string Key { get; } = device.Key;

    public static Driver For(Device device) => device.Protocol switch
    {
        Device.Shelly => new ShellyDriver(device),
        Device.Tasmota => new TasmotaDriver(device),
        Device.Native => new NativeDriver(device),
        _ => new ZigbeeDriver(device),
    };

    public abstract IEnumerable<Publication> Encode(DeviceMessage message);

    /// <summary>What the device says in this; null if it is nothing that we act on.</summary>
    public DeviceReport? Decode(Publication heard)
    {
        try
        {
            return Decode(heard, heard.Payload.StartsWith('{') ? JsonNode.Parse(heard.Payload) : null);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException or FormatException)
        {
            return null;
        }
    }

    protected static long Seconds(Duration lease) => (long)lease.TotalSeconds;

    /// <param name="json">Null if the payload is plain text.</param>
    protected abstract DeviceReport? Decode(Publication heard, JsonNode? json);

    protected DeviceReport? State(bool? isOn) => isOn is { } on ? new(Key, on ? DeviceNews.On : DeviceNews.Off) : null;

    protected DeviceReport Presence(bool isOnline) => new(Key, isOnline ? DeviceNews.Online : DeviceNews.Offline);

    protected DeviceReport Refusal(string reason) => new(Key, DeviceNews.Refused, reason);
}
