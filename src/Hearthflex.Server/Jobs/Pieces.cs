using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <summary>Cuts homes into parts. The cut depends on the homes alone, so sums come out alike on any number of nodes.</summary>
internal static class Pieces
{
    /// <summary>Enough that a few nodes finish a small job at nearly the same time.</summary>
    private const int WantedParts = 48;

    /// <param name="homes">Those of a station are kept together, since they share its climate.</param>
    /// <param name="mostHomes">As many as one core works out in well under a minute.</param>
    public static List<JobHome> Of(IEnumerable<(string Home, string Station, string? Given)> homes, int mostHomes)
    {
        var all = homes.Index().ToList();
        var size = Math.Clamp(all.Count / WantedParts, 1, mostHomes);
        var parts = all.GroupBy(each => Shards.Of(each.Item.Home))
            .SelectMany(shard => shard.OrderBy(each => each.Item.Station, StringComparer.Ordinal).Chunk(size))
            .OrderByDescending(part => part.Length);
        return [.. parts.SelectMany(
            (part, number) => part.Select(each => new JobHome(each.Index, number, each.Item.Home, each.Item.Given)))];
    }
}
