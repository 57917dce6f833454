namespace Hearthflex.Storage;

/// <summary>How homes are divided among servers. Stores hold these numbers, so the count and the hash may never change.</summary>
internal static class Shards
{
    public const int Count = 16;

    /// <summary>FNV-1a over the id's UTF-16 units, folded so that its upper bits count too.</summary>
    public static int Of(string home)
    {
        var hash = 2166136261;
        foreach (var unit in home)
        {
            hash = (hash ^ unit) * 16777619;
        }

        return (int)((hash ^ (hash >> 16)) % Count);
    }
}
