namespace Hearthflex.Series;

internal enum ProblemKind
{
    Gap,
    Spike,
    Flat,
    LeadingZeros,
    AllZero,
    OnlyExport,

    // The rest show only while a file is read.
    NoReadings,
    Impossible,
    MissingCode,
    Duplicate,
    ConflictingDuplicate,
    IntervalChange,
    RegisterFall,
}

/// <summary>All that is wrong with one home's readings in one way.</summary>
/// <param name="Readings">How many intervals it touches.</param>
/// <param name="Worst">The longest span of them, or the first of those equally long.</param>
internal sealed record MeterProblem(string Home, ProblemKind Kind, int Readings, Interval Worst);
