using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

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

    public IReadOnlyList<Problem> Warnings { get; init; } = [];

    public bool IsPower => Unit is MeterUnit.Kw or MeterUnit.W;

    public InputException Error(MeterRow row, Problem causeAndRemedy) =>
        new(ProblemCode.BadFile, $"{Path}, line {row.Line}: {causeAndRemedy}");
}

internal sealed record ColumnUse(string Name, string Use);
