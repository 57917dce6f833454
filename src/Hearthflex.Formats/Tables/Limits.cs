namespace Hearthflex.Formats.Tables;

/// <summary>
/// Bounds far above real use, so that a wrong or damaged file is refused before it fills the memory or the disk.
/// </summary>
internal static class Limits
{
    public const int LineChars = 4_000_000, Columns = 200_000, Files = 100_000, FolderDepth = 8, Expansion = 500;
    public const long Bytes = 200L << 30, BytesOfAnyExpansion = 64L << 20;
    public const int CellsInRowGroup = 50_000_000, Years = 100;

    /// <summary>The most that compressed data of this size may expand to.</summary>
    public static long Expanded(long bytes) => Math.Clamp(bytes * Expansion, BytesOfAnyExpansion, Bytes);

    public static InputException TooExpanded(string path) =>
        new($"{path}: the file unpacks to over {Expansion} times its size. If that is right, unpack it or save it as CSV first.");
}
