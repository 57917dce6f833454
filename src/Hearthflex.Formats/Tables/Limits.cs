namespace Hearthflex.Formats.Tables;

/// <summary>
/// Bounds far above real use, so that a wrong or damaged file is refused before it fills the memory or the disk.
/// </summary>
internal static class Limits
{
    /// <summary>A row with a column for each home, at 20 characters each.</summary>
    public const int LineChars = 4_000_000;

    /// <summary>A column for each of twice 100,000 homes.</summary>
    public const int Columns = 200_000;

    /// <summary>A file for each of 100,000 homes.</summary>
    public const int Files = 100_000;

    /// <summary>Deeper folders are taken for a loop of links.</summary>
    public const int FolderDepth = 8;

    /// <summary>Meter data compress some tens of times, and a run of one byte a thousand times.</summary>
    public const int Expansion = 500;

    /// <summary>A year of quarter-hours for 100,000 homes, as text, is about 140 GB.</summary>
    public const long Bytes = 200L << 30;

    /// <summary>So little does no harm, however well it was compressed.</summary>
    public const long BytesOfAnyExpansion = 64L << 20;

    /// <summary>A Parquet row group is held in memory whole.</summary>
    public const int CellsInRowGroup = 50_000_000;

    /// <summary>A longer span is a mistyped date.</summary>
    public const int Years = 100;

    /// <summary>The most that compressed data of this size may expand to.</summary>
    public static long Expanded(long bytes) => Math.Clamp(bytes * Expansion, BytesOfAnyExpansion, Bytes);

    public static InputException TooExpanded(string path) =>
        new($"{path}: the file unpacks to over {Expansion} times its size. If that is right, unpack it or save it as CSV first.");
}
