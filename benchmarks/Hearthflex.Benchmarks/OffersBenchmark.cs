using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Validation;

namespace Hearthflex.Benchmarks;

/// <summary>
/// A winter day of the stock on a day-night tariff: all of it on every core, then samples on one thread beside each back end.
/// </summary>
internal static class OffersBenchmark
{
    private const int Homes = 100, Modulations = 50, Baselines = 2;

    public static void Speed()
    {
        var scene = new OfferScene();
        DaySchedule[] homes = [];
        var offers = 0;
        Measure.Row(
            $"Schedules and offers of {Homes} homes",
            () => offers = new OfferBook(homes = scene.Schedules(Homes), new Product(), SolverKind.Fast).All.Count(),
            _ => $"{offers:N0} modulations");

        var random = new Random(1);
        ModulationRequest[] requests =
            [.. homes[..Modulations].Select((home, i) => home.Schedule.Request(random.Next(96), new Product(), (Direction)(i % 2)))];
        Modulate("fast", FastModulation.Solve, repeats: 40);

        // HiGHS prints a banner for each model, which OR-Tools cannot silence.
        foreach (var backEnd in (string[])["SCIP", "CBC", "HIGHS"])
        {
            Modulate(backEnd, new ReferenceSolver(backEnd).Modulate, repeats: 1);
        }

        Schedule("fast", problem => FastSchedule.Solve(problem, Scheduler.Gap));
        foreach (var backEnd in (string[])["SCIP", "CBC", "HIGHS"])
        {
            Schedule(backEnd, problem => new ReferenceSolver(backEnd).Schedule(problem, Duration.FromSeconds(20), Scheduler.Gap));
        }

        void Modulate(string name, Func<ModulationRequest, Modulation?> solve, int repeats)
        {
            var sumKw = solve(requests[0])?.Objective;
            Measure.Row(
                $"{Modulations * repeats} modulations, {name}",
                () => sumKw = Enumerable.Range(0, repeats)
                    .Average(_ => requests.Sum(request => solve(request)?.Objective ?? double.NaN)),
                seconds => $"{1000 * seconds / Modulations / repeats:F2} ms each, objectives {sumKw:F4} kW");
        }

        void Schedule(string name, Func<Buildings.HeatingProblem, Buildings.Heating[]?> solve)
        {
            var eur = 0.0;
            Measure.Row(
                $"{Baselines} baselines to a gap of {Scheduler.Gap:P1} or for 20 s, {name}",
                () => eur = homes[..Baselines].Select(home => home.Schedule.Problem)
                    .Sum(problem => solve(problem) is { } heating ? new Schedule(problem, heating).Objective : double.NaN),
                seconds => $"{seconds / Baselines:F2} s each, {eur:F3} EUR");
        }
    }

    public static void Growth() => FreshProcess.Growth(homes => $"Schedules and offers of {homes} homes", Homes / 5, Offers);

    private static Action Offers(int homes, string folder) =>
        () => GC.KeepAlive(new OfferBook(new OfferScene().Schedules(homes), new Product(), SolverKind.Fast));
}
