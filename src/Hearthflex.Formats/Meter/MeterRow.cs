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
