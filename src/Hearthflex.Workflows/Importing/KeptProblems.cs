using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

/// <summary>One home's part of a meter import.</summary>
internal sealed record CheckedHome(string Home, Interval Span, IReadOnlyList<MeterProblem> Problems);

/// <summary>Stores what a meter import found, in place of what was found before in the same span.</summary>
internal static class KeptProblems
{
    /// <summary>Call it once the readings are saved.</summary>
    public static void Update(Store store, IReadOnlyList<CheckedHome> homes)
    {
        if (homes.Count == 0)
        {
            return;
        }

        var affected = store.Problems.HomesCheckedIn(Hull([.. homes.Select(home => home.Span)]));
        affected.IntersectWith(homes.Select(home => home.Home));
        var earlier = store.Problems.Findings(affected);
        var findings = homes.SelectMany(home => affected.Contains(home.Home)
            ? Merged(store, home, [.. earlier[home.Home]])
            : home.Problems.Select(problem => new Finding(problem, home.Span))).ToList();
        store.Problems.Clear(affected);
        store.Problems.Add(findings);
    }

    private static List<Finding> Merged(Store store, CheckedHome home, List<Finding> earlier)
    {
        var stale = earlier.FindAll(found => ShowsInReadings(found.Problem) && Overlap(found.Checked, home.Span));

        // The file may mend only part of what was counted, so the readings are checked again as they now stand.
        var span = Hull([home.Span, .. stale.Select(found => found.Checked)]);
        var inReadings = span == home.Span
            ? home.Problems.Where(ShowsInReadings) : MeterCheck.Find(store.Readings.Read(home.Home, span)!);
        return
        [
            .. earlier.Except(stale).Where(found => ShowsInReadings(found.Problem) || !IsReplaced(found, home.Span)),
            .. inReadings.Select(problem => new Finding(problem, span)),
            .. home.Problems.Where(problem => !ShowsInReadings(problem)).Select(problem => new Finding(problem, home.Span)),
        ];
    }

    // A reading that was left out may lie outside the span of those that were kept.
    private static bool IsReplaced(Finding found, Interval span) =>
        span.Contains(found.Problem.Worst.Start) || Hull([found.Checked, span]) == span;

    private static bool ShowsInReadings(MeterProblem problem) => problem.Kind < ProblemKind.NoReadings;

    private static bool Overlap(Interval one, Interval other) => one.Start < other.End && other.Start < one.End;

    private static Interval Hull(List<Interval> spans) => new(spans.Min(span => span.Start), spans.Max(span => span.End));
}
