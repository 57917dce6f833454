namespace Hearthflex.Formats.Meter;

/// <summary>One value as a file gives it, before its interval is known.</summary>
/// <param name="Time">The stamp in Unix seconds; the earlier instant if the clock showed it twice.</param>
/// <param name="Value">In the file's unit; NaN for an empty cell.</param>
/// <param name="File">The file's place among those imported together.</param>
internal readonly record struct MeterRow(long Time, double Value, int File, int Line, bool Estimated, bool InRepeatedHour)
{
    /// <summary>The clock skipped the stamp, which was read as if it had not changed yet.</summary>
    public bool InSkippedHour { get; init; }

    /// <summary>Which of a home's series this belongs to, such as one tariff's; negative for an export.</summary>
    public short Channel { get; init; }
}

/// <summary>What holds for all the rows of a file.</summary>
internal sealed record MeterSource(string Path, MeterUnit Unit)
{
    /// <summary>Null leaves it to the options.</summary>
    public bool? StampsAtEnd { get; init; }

    /// <summary>The length of a reading, if the file states it.</summary>
    public int? Seconds { get; init; }

    /// <summary>The format rules a register out.</summary>
    public bool IsPerInterval { get; init; }

    /// <summary>The home, if it was named after the file.</summary>
    public string? HomeOfName { get; init; }

    /// <summary>The header calls the values a register.</summary>
    public bool NamesRegister { get; init; }

    /// <summary>A row is written when the value changes, not at regular times.</summary>
    public bool HasStateChanges { get; init; }

    /// <summary>The channels that add up to the net consumption; null for all.</summary>
    public IReadOnlySet<short>? Channels { get; init; }

    /// <summary>In place of <see cref="Channels"/>, for homes that have a choice of their own.</summary>
    public Dictionary<string, HashSet<short>> ChannelsOfHomes { get; init; } = [];

    /// <summary>What each column was taken for.</summary>
    public IReadOnlyList<ColumnUse> Columns { get; init; } = [];

    /// <summary>The zone in which stamps were read; null if all have offsets.</summary>
    public DateTimeZone? Zone { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool IsPower => Unit is MeterUnit.Kw or MeterUnit.W;

    public InputException Error(MeterRow row, string causeAndRemedy) => new($"{Path}, line {row.Line}: {causeAndRemedy}");
}

internal sealed record ColumnUse(string Name, string Use);
