
namespace Hearthflex.Formats.Tables;

/// <summary>What files do not say themselves. A reader ignores the options that do not concern it.</summary>
internal sealed record ImportOptions
{
    /// <summary>The zone of stamps that have no offset.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Whether the day or the month comes first, where no date of a file tells.</summary>
    public DateOrder? Dates { get; init; }

    /// <summary>The decimal mark, where no number of a file tells.</summary>
    public DecimalMark? Decimal { get; init; }

    public MeterUnit? Unit { get; init; }

    /// <summary>Null leaves it to the file.</summary>
    public bool? StampsAtEnd { get; init; }

    /// <summary>Null leaves it to the values.</summary>
    public bool? Cumulative { get; init; }

    /// <summary>The meter columns, or kinds of row, to add up, where they are not to be found from their names.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Those to subtract.</summary>
    public IReadOnlyList<string> ExportColumns { get; init; } = [];

    /// <summary>The length of a reading, where it is not to be found from the stamps.</summary>
    public Duration? Interval { get; init; }

    /// <summary>The home of a file that names none.</summary>
    public string? Home { get; init; }

    /// <summary>Takes only the readings or details of this group's homes.</summary>
    public string? Group { get; init; }

    /// <summary>The price area to take from a file that has several.</summary>
    public string? Area { get; init; }

    /// <summary>The year in which to place an EPW file's weather.</summary>
    public int? Year { get; init; }

    /// <summary>For events that state no direction. The first rule that matches holds.</summary>
    public IReadOnlyList<DirectionRule> Directions { get; init; } = [];

    /// <summary>Told of the parts of a file that were left out, each time that it is opened.</summary>
    public Action<Problem>? Warn { get; init; }
}
