using Hearthflex.Series;

namespace Hearthflex.Formats.Meter;

/// <summary>Counts what is wrong with one home's rows, and keeps the time at which each kind first showed.</summary>
internal sealed class ProblemTally(string home)
{
    private readonly Dictionary<ProblemKind, MeterProblem> _problems = [];

    public IEnumerable<MeterProblem> All => _problems.Values;

    public void Note(ProblemKind kind, long time, int count = 1)
    {
        var instant = Instant.FromUnixTimeSeconds(time);
        var problem = _problems.GetValueOrDefault(kind) ?? new MeterProblem(home, kind, 0, new Interval(instant, instant));
        _problems[kind] = problem with { Readings = problem.Readings + count };
    }
}
