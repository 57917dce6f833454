using Hearthflex.Buildings;
using Hearthflex.Planning;

namespace Hearthflex.Optimization;

/// <summary>
/// What one home offers from one quarter-hour in one direction, and what follows from it (Georges et al. (2017), sections 6.1,
/// 6.5 and 6.7).
/// </summary>
internal sealed record Offer(DaySchedule Home, int Quarter, Product Product, Direction Direction, Modulation Modulation)
{
    // ASHRAE 55: how fast rooms may change.
    private const double MostQuarterK = 1.1, MostHourK = 2.2;

    public Instant Start => Home.TimeAt(Quarter);

    public double AmplitudeKw => Modulation.AmplitudeKw;

    public double[] PaybackKw => Modulation.DeviationKw[(Product.Modulation + Product.Delay)..];

    public double ActivatedKwh => Math.Abs(Modulation.DeviationKw[..Product.Modulation].Sum()) * HeatingProblem.Hours;

    public double DeviationKwh => PaybackKw.Sum(Math.Abs) * HeatingProblem.Hours;

    public double OverconsumptionKwh => Modulation.DeviationKw.Sum() * HeatingProblem.Hours;

    /// <summary>What the household's bill changes by.</summary>
    public double TariffCostEur => Enumerable.Range(0, Product.Quarters).Sum(t =>
    {
        var given = Home.Schedule.Problem.Quarters[Quarter + t];
        return given.CostEur(Modulation.Heating[t]) - given.CostEur(Home.Schedule.Heating[Quarter + t]);
    });

    public static Offer Solve(
        DaySchedule home, int quarter, Product product, Direction direction, SolverKind solver, double mostKw = 1000)
    {
        var request = home.Schedule.Request(quarter, product, direction) with { MostKw = mostKw };
        var modulation = home.CrowdsALock(new Interval(home.TimeAt(quarter), home.TimeAt(quarter + product.Quarters)))
            ? new Modulation(request, request.Baseline)
            : (solver == SolverKind.Fast ? FastModulation.Solve(request) : null) ?? ByReference(request);
        return new Offer(home, quarter, product, direction, modulation);
    }

    /// <summary>The state at the end of each quarter-hour of the product.</summary>
    public BuildingState[] States() => Home.Schedule.Request(Quarter, Product, Direction).Problem.States(Modulation.Heating);

    /// <summary>
    /// The furthest that the rooms get from their setpoint. What the schedule itself cannot avoid, as with a heat pump that is
    /// too small, does not count.
    /// </summary>
    public double DriftK()
    {
        var schedule = Home.Schedule;
        return States().Select((state, t) =>
        {
            var given = schedule.Problem.Quarters[Quarter + t];
            var beyondK = Math.Max(given.AirMinC - state.Air, state.Air - given.AirMaxC);
            return Math.Max(0, schedule.Problem.BandK + beyondK - Math.Abs(schedule.AirExcessK(Quarter + t)));
        }).Max();
    }

    /// <summary>
    /// What the payback costs at imbalance prices, and what is left once the modulation itself is settled at them too.
    /// </summary>
    /// <param name="imbalanceEurMwh">The price of consuming more than was declared, and the pay for consuming less.</param>
    public (double CostEur, double ProfitEur) AtImbalance(Func<Instant, bool, double> imbalanceEurMwh)
    {
        double[] eur = [.. Modulation.DeviationKw.Select(
            (kw, t) => kw * HeatingProblem.Hours / 1000 * imbalanceEurMwh(Home.TimeAt(Quarter + t), kw > 0))];
        return (eur[Product.Modulation..].Sum(), -eur.Sum());
    }

    /// <summary>
    /// Whether the rooms change by at most 1.1 K in any quarter-hour of the product, and 2.2 K in any hour that ends in one.
    /// </summary>
    public bool MeetsAshrae55()
    {
        var schedule = Home.Schedule;
        double[] airC = [schedule.Problem.Initial.Air, .. schedule.States[..Quarter].Select(state => state.Air),
            .. States().Select(state => state.Air)];
        return Enumerable.Range(Quarter + 1, Product.Quarters).All(t =>
            Math.Abs(airC[t] - airC[t - 1]) <= MostQuarterK
                && airC[Math.Max(0, t - 4)..t].All(earlierC => Math.Abs(airC[t] - earlierC) <= MostHourK));
    }

    // A back end may give up, stray or wrongly find nothing, so a result of nothing gets a second opinion. Offering nothing is
    // always safe.
    private static Modulation ByReference(ModulationRequest request) =>
        ((string[])["SCIP", "CBC"]).Select(backEnd => new ReferenceSolver(backEnd).Modulate(request))
            .FirstOrDefault(modulation => modulation is { Objective: > 1e-6 } && modulation.Keeps(request, 1e-4))
        ?? new Modulation(request, request.Baseline);
}
