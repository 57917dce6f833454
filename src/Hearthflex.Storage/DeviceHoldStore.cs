using Hearthflex.Homes;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Until then, the device takes commands for this home alone.</summary>
internal sealed record DeviceHold(string Device, string Home, Instant Until);

internal sealed class DeviceHoldStore(Database database)
{
    /// <summary>Every well-formed device that a home names.</summary>
    public List<(string Home, Device Device)> Named() => database.Query(
        "SELECT id, device_protocol, device_address FROM homes WHERE device_protocol IS NOT NULL AND device_address IS NOT NULL",
        row => (Home: row.GetString(0), Device: new Device(row.GetString(1).ToLowerInvariant(), row.GetString(2))))
        .FindAll(named => named.Device.Problem is null);

    /// <summary>Takes those that no other home holds. Call it within a transaction.</summary>
    /// <returns>The homes that were refused.</returns>
    public HashSet<string> Take(IReadOnlyList<DeviceHold> holds, Instant now)
    {
        // In one order on every server, so that two never wait for each other.
        database.InsertEach(
            new Insert("device_holds", 3).OrUpdate(
                "device",
                "home = excluded.home, until_time = excluded.until_time "
                + $"WHERE device_holds.home = excluded.home OR device_holds.until_time <= {now.ToUnixTimeSeconds()}"),
            holds.OrderBy(hold => hold.Device, StringComparer.Ordinal)
                .Select(hold => new object?[] { hold.Device, hold.Home, hold.Until }));
        var held = database.QueryAmong(
            "SELECT device, home FROM device_holds", "device", row => (row.GetString(0), row.GetString(1)),
            holds.Select(hold => hold.Device)).ToHashSet();
        return [.. holds.Where(hold => !held.Contains((hold.Device, hold.Home))).Select(hold => hold.Home)];
    }
}
