namespace Hearthflex.Formats.Meter;

/// <summary>One value as a file gives it, before its interval is known.</summary>
/// <param name="Time">The stamp in Unix seconds; the earlier instant if the clock showed it twice.</param>
/// <param name="Value">In the file's unit; NaN for an empty cell.</param>
/// <param name="File">The file's place among those imported together.</param>
internal readonly record struct MeterRow(long Time, double Value, int File, int Line, bool Estimated, bool InRepeatedHour);

internal sealed record MeterSource(string Path, MeterUnit Unit)
{
    public InputException Error(MeterRow row, string causeAndRemedy) => new($"{Path}, line {row.Line}: {causeAndRemedy}");
}
