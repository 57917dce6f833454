using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>Turns messages into publications and publications into reports. One thread may send while another hears.</summary>
internal sealed class Drivers
{
    /// <summary>Where devices report. Those behind Zigbee2MQTT come with <see cref="Add"/>.</summary>
    public static readonly string[] Filters = [.. ShellyDriver.Filters, .. TasmotaDriver.Filters, .. NativeDriver.Filters];

    private readonly ConcurrentDictionary<string, Driver> _byKey = [];
    private readonly ConcurrentDictionary<string, ConcurrentQueue<Driver>> _byBridge = [];

    /// <returns>The further topics that must be listened to for this device.</returns>
    public string[] Add(Device device)
    {
        if (_byKey.ContainsKey(device.Key) || (_byKey[device.Key] = Driver.For(device)) is not ZigbeeDriver zigbee)
        {
            return [];
        }

        var neighbours = _byBridge.GetOrAdd(zigbee.BaseTopic + ZigbeeDriver.BridgeState, _ => []);
        neighbours.Enqueue(zigbee);
        return neighbours.Count == 1 ? ZigbeeDriver.FiltersUnder(zigbee.BaseTopic) : [];
    }

    /// <summary>For a device that has been added.</summary>
    public IEnumerable<Publication> Encode(DeviceMessage message) => _byKey[message.Device.Key].Encode(message);

    public IEnumerable<DeviceReport> Decode(Publication heard)
    {
        IEnumerable<Driver?> drivers = _byBridge.TryGetValue(heard.Topic, out var bridged) ? bridged : [SenderOf(heard.Topic)];
        return drivers.Select(driver => driver?.Decode(heard)).OfType<DeviceReport>();
    }

    private Driver? SenderOf(string topic)
    {
        Driver? Find(string protocol, string? address) =>
            address is null ? null : _byKey.GetValueOrDefault($"{protocol}:{address}");

        var levels = topic.Split('/');
        var isAvailability = topic.EndsWith(ZigbeeDriver.Availability, StringComparison.Ordinal);
        return Find(Device.Native, NativeDriver.AddressIn(levels))
            ?? Find(Device.Shelly, ShellyDriver.AddressIn(levels))
            ?? Find(Device.Tasmota, TasmotaDriver.AddressIn(levels))
            ?? Find(Device.Zigbee, isAvailability ? topic[..^ZigbeeDriver.Availability.Length] : topic);
    }
}
