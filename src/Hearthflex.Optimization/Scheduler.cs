using Hearthflex.Buildings;
using Hearthflex.Series;

namespace Hearthflex.Optimization;

/// <summary>
/// Finds a building's cheapest day: Georges et al. (2017), eq. 8, with their two days of warm-up and half a day of look-ahead.
/// </summary>
internal static class Scheduler
{
    public const int WarmUpQuarters = 192, LookAheadQuarters = Product.MostQuarters;

    /// <summary>How near the optimum is near enough, as a share of the cost.</summary>
    public const double Gap = 0.003;

    private const int WarmUpStep = 96, WarmUpLookAhead = 16;

    private static readonly Duration ReferenceLimit = Duration.FromSeconds(20);

    /// <summary>All the time for which a day's schedule needs weather and prices.</summary>
    public static Interval Span(LocalDate day, DateTimeZone zone) => new(
        zone.AtStartOfDay(day).ToInstant() - HeatingProblem.Step * WarmUpQuarters,
        zone.AtStartOfDay(day.PlusDays(1)).ToInstant() + HeatingProblem.Step * LookAheadQuarters);

    /// <summary>
    /// The day and its look-ahead, from the state that the warm-up leaves. That needs no optimum, so both solvers share it.
    /// </summary>
    public static HeatingProblem Problem(Building building, Climate climate, LocalDate day, Func<Instant, Price> price)
    {
        var span = Span(day, climate.Zone);
        var whole = Whole(building, climate, span.Start, (int)(span.Duration / HeatingProblem.Step), price);
        return whole.Slice(
            WarmUpQuarters, whole.Quarters.Length - WarmUpQuarters,
            Rolling(whole, WarmUpQuarters / WarmUpStep).Last().States[^1]);
    }

    /// <summary>Good but not optimal schedules for each 24 hours of the days before <paramref name="until"/>.</summary>
    public static IEnumerable<Schedule> Loosely(
        Building building, Climate climate, Instant until, int days, Func<Instant, Price> price) =>
        Rolling(Whole(building, climate, until - Duration.FromDays(days), days * WarmUpStep + WarmUpLookAhead, price), days);

    public static DaySchedule Day(
        Building building, Climate climate, LocalDate day, Func<Instant, Price> price, SolverKind solver = SolverKind.Fast)
    {
        var problem = Problem(building, climate, day, price);
        return new DaySchedule(building, Solve(problem, solver, Gap), problem.Quarters.Length - LookAheadQuarters);
    }

    private static HeatingProblem Whole(
        Building building, Climate climate, Instant start, int count, Func<Instant, Price> price) =>
        HeatingProblem.Of(
            building, climate, start, [.. Enumerable.Range(0, count).Select(t => price(start + HeatingProblem.Step * t))]);

    private static IEnumerable<Schedule> Rolling(HeatingProblem whole, int days)
    {
        var state = whole.Initial;
        for (var from = 0; from < days * WarmUpStep; from += WarmUpStep)
        {
            var ahead =
                Solve(whole.Slice(from, WarmUpStep + WarmUpLookAhead, state), SolverKind.Fast, gap: double.PositiveInfinity);
            yield return new Schedule(whole.Slice(from, WarmUpStep, state), ahead.Heating[..WarmUpStep]);
            state = ahead.States[WarmUpStep - 1];
        }
    }

    // Each solver stands in for the other: the fast one may be in doubt, and the reference may find nothing in its time.
    private static Schedule Solve(HeatingProblem problem, SolverKind solver, double gap) =>
        solver == SolverKind.Fast && FastSchedule.Solve(problem, gap) is { } heating
            ? new Schedule(problem, heating)
            : KeepingComfort(problem, ByReference(problem, Math.Min(gap, 0.01)), gap);

    /// <summary>
    /// Cut short by its time limit, the reference may leave a home cold needlessly, so the fast solver gets a try too.
    /// </summary>
    public static Schedule KeepingComfort(HeatingProblem problem, Heating[]? found, double gap)
    {
        var schedule = found is null ? null : new Schedule(problem, found);
        if (schedule is not null && schedule.Objective - schedule.CostEur < 0.01)
        {
            return schedule;
        }

        var fast = FastSchedule.Solve(problem, gap) is { } heating ? new Schedule(problem, heating) : null;
        return new[] { schedule, fast }.OfType<Schedule>().MinBy(each => each.Objective)
            ?? throw new InvalidOperationException($"Neither solver found a schedule from {problem.Start}.");
    }

    // A method of its own, so that the native library is loaded only when it is needed.
    private static Heating[]? ByReference(HeatingProblem problem, double gap) =>
        new ReferenceSolver().Schedule(problem, ReferenceLimit, gap);
}
