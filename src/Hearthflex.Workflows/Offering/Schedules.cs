using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Offering;

/// <summary>The cheapest day of each building.</summary>
internal sealed record Schedules(DayRequest Request, DayInputs Inputs, IReadOnlyList<DaySchedule> Homes, Climate Climate)
{
    public int Quarters => Homes[0].DayQuarters;

    public IEnumerable<string> Warnings => Inputs.Warnings.Concat(Homes.SelectMany(WarningsOf));

    public static DayInputs InputsOf(Store? store, DayRequest request) =>
        new(store, request, Scheduler.Span(request.Day, DateTimeZoneProviders.Tzdb[request.Zone]));

    public static Schedules Run(
        Store? store, IReadOnlyList<Building> buildings, DayRequest request, SolverKind solver, Action<double>? progress = null,
        CancellationToken cancellation = default) => Run(buildings, request, InputsOf(
            store, request), solver, progress, cancellation);

    public static Schedules Run(
        IReadOnlyList<Building> buildings, DayRequest request, DayInputs inputs, SolverKind solver, Action<double>? progress,
        CancellationToken cancellation)
    {
        buildings = [.. buildings.Select(inputs.UnderContract)];
        var climates = buildings.Select(inputs.Climate).ToList();
        var homes = new DaySchedule[buildings.Count];
        var done = 0;
        Parallel.For(0, homes.Length,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            homes[i] = Scheduler.Day(buildings[i], climates[i], request.Day, inputs.Price, solver);
            progress?.Invoke((double)Interlocked.Increment(ref done) / homes.Length);
        });
        return new Schedules(request, inputs, Array.ConvertAll(homes, inputs.WithLocks), climates[0]);
    }

    public IEnumerable<string> WarningsOf(DaySchedule home) => home.Discomforts().Select(discomfort =>
        $"'{home.Building.Id}' cannot stay comfortable, and has its least uncomfortable schedule: "
        + $"{discomfort.Limit.Replace('-', ' ')} "
        + $"between {Clock(discomfort.First)} and {Clock(discomfort.Last)}, "
        + $"by {discomfort.WorstK:F1} K at {Clock(discomfort.Worst)}.");

    public double HeatPumpKw(int quarter) => Homes.Sum(home => home.Schedule.PowerKw(quarter));

    private string Clock(Instant time) => $"{time.InZone(Inputs.Zone):HH:mm}";
}
