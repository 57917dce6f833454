using Hearthflex.Identification;

namespace Hearthflex.Workflows.Overview;

/// <summary>A kind of home that an operator may want to count and list.</summary>
internal sealed record HomeFilter(string Key, string Name, Func<Roster, RosterEntry, bool> Matches)
{
    /// <summary>Each home matches one of these.</summary>
    public static IReadOnlyList<HomeFilter> Statuses { get; } =
    [
        new("identified", "Identified", (_, entry) => entry.Model?.Status == HomeStatus.Identified),
        new("no-flexible-load", "No flexible load", (_, entry) => entry.Model?.Status == HomeStatus.NoFlexibleLoad),
        new("insufficient-data", "Too little data", (_, entry) => entry.Model?.Status == HomeStatus.InsufficientData),
        new("no-model", "Not fitted yet", (_, entry) => entry.Model is null),
    ];

    public static HomeFilter OptedOut { get; } = new("opted-out", "Opted out", (_, entry) => entry.Home.OptedOut);

    public static HomeFilter NoDevice { get; } = new(
        "no-device", "Identified, but no device",
        (_, entry) => entry is { Model.Status: HomeStatus.Identified, Home.DeviceAddress: null });

    public static HomeFilter Silent { get; } = new("silent", "Silent meter", (roster, entry) => roster.IsSilent(entry));

    public static IReadOnlyList<HomeFilter> All { get; } = [.. Statuses, OptedOut, NoDevice, Silent];

    public int Count(Roster roster) => roster.Entries.Count(entry => Matches(roster, entry));
}
