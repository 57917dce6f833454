using Hearthflex.Homes;

namespace Hearthflex.Storage;

/// <summary>What earlier releases let into a store: a device that two homes name, or that nothing can be sent to.</summary>
internal static class DeviceFaults
{
    /// <param name="others">The other homes that name its device, if they may be told.</param>
    /// <returns>Null if nothing is wrong.</returns>
    public static string? Of(Home home, IReadOnlyList<string>? others = null) => home.Device?.Problem
        ?? (home.SharesDevice
            ? $"Its device '{home.DeviceAddress}' is also that of "
                + (others is null or [] ? "another home" : string.Join(", ", others.Take(10).Select(other => $"'{other}'")))
                + ", so neither is commanded. Give each home its own device, or none."
            : null);

    /// <summary>A line for each of these homes that has one.</summary>
    public static IEnumerable<string> Among(HomeStore store, IEnumerable<Home> homes) => homes.Where(home => Of(home) is not null)
        .Select(home => $"Home '{home.Id}': {Of(home, store.Sharing(home))}");
}
