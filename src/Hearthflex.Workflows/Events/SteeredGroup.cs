using Hearthflex.Storage;

namespace Hearthflex.Workflows.Events;

/// <summary>The group that follows the broadcast signal, and so takes part in no other event.</summary>
internal static class SteeredGroup
{
    public const string Refusal = "The home's group is being steered.";

    private const string Setting = "steered-group";

    public static string? Name(Store store) => store.Settings.Get(Setting) is { Length: > 0 } group ? group : null;

    public static HashSet<string> Homes(Store store) => Name(store) is { } group
        ? [.. store.Homes.Each().Where(home => home.Groups.Contains(group)).Select(home => home.Id)]
        : [];

    /// <param name="group">Null once steering has ended.</param>
    public static void Set(Store store, string? group)
    {
        if (Name(store) != group)
        {
            store.Settings.Set(Setting, group ?? "");
        }
    }
}
