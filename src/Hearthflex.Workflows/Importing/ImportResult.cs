using Hearthflex.Series;

namespace Hearthflex.Workflows.Importing;

/// <summary>What the files held, whether or not the store had it before.</summary>
/// <param name="Readings">Meter or thermostat readings, or weather samples.</param>
internal sealed record ImportResult(int Homes, long Readings, IReadOnlyList<Problem> Warnings)
{
    public int Stations { get; init; }

    public int Events { get; init; }

    public Instant? From { get; init; }

    public Instant? Until { get; init; }

    public double? TotalKwh { get; init; }

    public IReadOnlyList<MeterProblem> Problems { get; init; } = [];

    /// <summary>How each meter file was understood.</summary>
    public IReadOnlyList<FileLayout> Files { get; init; } = [];

    /// <summary>The lengths that meter readings have.</summary>
    public IReadOnlyList<int> IntervalMinutes { get; init; } = [];
}
