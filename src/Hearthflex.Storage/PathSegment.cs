namespace Hearthflex.Storage;

internal static class PathSegment
{
    /// <summary>An id as it stands in a path that is routed or audited: one segment, which no other id shares.</summary>
    public static string Of(string id) =>
        id.Replace("%", "%25", StringComparison.Ordinal).Replace("/", "%2F", StringComparison.Ordinal);
}
