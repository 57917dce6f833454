using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Workflows.Events;

/// <summary>The group that follows the broadcast signal, and so takes part in no other event.</summary>
internal static class SteeredGroup
{
    private const string Setting = "steered-group";

    public static string? Name(Store store) => store.Settings.Get(Setting) is { Length: > 0 } group ? group : null;

    public static HashSet<string> Homes(Store store) => Name(store) is { } group
        ? [.. store.Homes.Each().Where(home => home.Groups.Contains(group)).Select(home => home.Id)]
        : [];

    /// <summary>What was approved for its homes before is skipped.</summary>
    /// <param name="group">Null once steering has ended.</param>
    public static void Set(Store store, string? group)
    {
        if (Name(store) != group)
        {
            store.Transaction(Subject.Orders, () =>
            {
                store.Settings.Set(Setting, group ?? "");
                store.Orders.SkipWaitingOf(Homes(store), OrderReason.Steered);
            });
        }
    }
}
