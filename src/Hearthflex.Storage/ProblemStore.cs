using Hearthflex.Series;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <param name="Checked">The span of the home's readings in which the problem was counted.</param>
internal sealed record Finding(MeterProblem Problem, Interval Checked);

/// <summary>What meter imports found wrong with each home's readings.</summary>
internal sealed class ProblemStore(Database database)
{
    /// <summary>How many homes have each kind of problem. A kind that none has is left out.</summary>
    public Dictionary<ProblemKind, int> CountByKind() => database.Query(
        "SELECT kind, COUNT(DISTINCT home) FROM meter_problems GROUP BY kind ORDER BY kind",
        row => (Enum.Parse<ProblemKind>(row.GetString(0)), row.GetInt32(1))).ToDictionary();

    public HashSet<string> HomesWith(ProblemKind kind) =>
        [.. database.Query("SELECT DISTINCT home FROM meter_problems WHERE kind = @0", row => row.GetString(0), kind)];

    /// <summary>At most one problem of each kind, over all imports.</summary>
    public List<MeterProblem> Of(string home) =>
    [
        .. Findings([home])[home].Select(finding => finding.Problem).GroupBy(problem => problem.Kind).OrderBy(kind => kind.Key)
            .Select(
                kind => kind.MaxBy(problem => problem.Worst.Duration)! with { Readings = kind.Sum(problem => problem.Readings) }),
    ];

    /// <summary>The homes that have a problem which was counted in a span that touches this one.</summary>
    public HashSet<string> HomesCheckedIn(Interval span) =>
    [
        .. database.Query(
            "SELECT DISTINCT home FROM meter_problems WHERE checked_until > @0 AND checked_from < @1",
            row => row.GetString(0), span.Start, span.End),
    ];

    public ILookup<string, Finding> Findings(IEnumerable<string> homes) => database.QueryEach(
        """
        SELECT kind, readings, worst_from, worst_until, checked_from, checked_until, home FROM meter_problems
        WHERE home = @0 ORDER BY worst_from, kind, checked_from
        """,
        row => new Finding(
            new MeterProblem(
                row.GetString(6), Enum.Parse<ProblemKind>(row.GetString(0)), row.GetInt32(1),
                new Interval(row.GetInstant(2), row.GetInstant(3))),
            new Interval(row.GetInstant(4), row.GetInstant(5))),
        homes.Select(home => new object?[] { home })).ToLookup(finding => finding.Problem.Home);

    public void Add(IEnumerable<Finding> findings) => database.InsertEach(
        new Insert("meter_problems", 7),
        findings.Select(found => new object?[]
        {
            found.Problem.Home, found.Problem.Kind, found.Checked.Start, found.Checked.End, found.Problem.Readings,
            found.Problem.Worst.Start, found.Problem.Worst.End,
        }));

    public void Clear(IEnumerable<string> homes) =>
        database.ExecuteEach("DELETE FROM meter_problems WHERE home = @0", homes.Select(home => new object?[] { home }));
}
