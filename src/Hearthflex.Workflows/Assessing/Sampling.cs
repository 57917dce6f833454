namespace Hearthflex.Workflows.Assessing;

internal static class Sampling
{
    /// <summary>At most <paramref name="count"/> items, evenly spaced from the first to the last.</summary>
    public static IEnumerable<T> Spread<T>(this IReadOnlyList<T> items, int count) => items.Count <= count
        ? items
        : Enumerable.Range(0, count).Select(i => items[(int)((long)i * (items.Count - 1) / Math.Max(1, count - 1))]);
}
