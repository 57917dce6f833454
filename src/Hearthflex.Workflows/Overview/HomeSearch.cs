namespace Hearthflex.Workflows.Overview;

internal enum HomeOrder
{
    Home,
    Status,
    Power,
    Fit,
    Read,
}

/// <param name="Text">Part of a home's id, group or device address, in any case.</param>
/// <param name="Only">The ids that may be found; null for all.</param>
internal sealed record HomeSearch(
    string? Text, HomeFilter? Filter, HomeOrder Order, bool IsDescending, IReadOnlySet<string>? Only = null)
{
    public List<RosterEntry> Matching(Roster roster) =>
    [
        .. roster.Entries
            .Where(entry => Filter?.Matches(roster, entry) != false && Only?.Contains(entry.Home.Id) != false && HasText(entry)),
    ];

    /// <summary>What is not known comes last either way, and equals go by id.</summary>
    public IEnumerable<RosterEntry> InOrder(IEnumerable<RosterEntry> found)
    {
        if (Order == HomeOrder.Home)
        {
            return IsDescending ? found.Reverse() : found;
        }

        return found.OrderBy(entry => (IsDescending ? -Key(entry) : Key(entry)) ?? double.MaxValue);
    }

    private double? Key(RosterEntry entry) => Order switch
    {
        HomeOrder.Status => (int?)entry.Model?.Status,
        HomeOrder.Power => entry.Model?.RunningKw?.Mean,
        HomeOrder.Fit => entry.Model?.Quality?.Explained,
        _ => entry.ReadUntil?.ToUnixTimeSeconds(),
    };

    private bool HasText(RosterEntry entry) =>
        Text is null || Contains(entry.Home.Id) || Contains(entry.Home.DeviceAddress) || entry.Home.Groups.Any(Contains);

    private bool Contains(string? value) => value?.Contains(Text!, StringComparison.OrdinalIgnoreCase) == true;
}
