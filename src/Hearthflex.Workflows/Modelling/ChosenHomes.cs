using Hearthflex.Homes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Modelling;

internal static class ChosenHomes
{
    /// <param name="ids">Only these homes, which must exist.</param>
    public static List<Home> Among(IReadOnlyList<Home> all, string? group, IReadOnlyCollection<string>? ids)
    {
        if (ids?.Except(all.Select(home => home.Id)).ToList() is { Count: > 0 } unknown)
        {
            throw new InputException(
                $"The store does not have these homes: {Import.Some(unknown)}. Correct the list, or import them.");
        }

        var wanted = ids?.ToHashSet();
        return [.. HomeStore.InGroup(all, group).Where(home => wanted?.Contains(home.Id) ?? true)];
    }
}
