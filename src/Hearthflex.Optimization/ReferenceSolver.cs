using Google.OrTools.LinearSolver;
using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>
/// Georges et al. (2017), eq. 8 and 9 (doi:10.1016/j.apenergy.2016.11.012), stated plainly as mixed-integer programmes for
/// OR-Tools.
/// </summary>
/// <param name="backEnd">SCIP, CBC or HIGHS.</param>
internal sealed class ReferenceSolver(string backEnd = "SCIP")
{
    private const double Free = double.PositiveInfinity;

    /// <returns>The best schedule found by the time limit or within the gap; null if there is none.</returns>
    public Heating[]? Schedule(HeatingProblem problem, Duration limit, double gap = 0)
    {
        using var solver = Solver.CreateSolver(backEnd);
        var plant = new Plant(solver, problem);
        var costs = new List<LinearExpr>();
        foreach (var (t, quarter) in problem.Quarters.Index())
        {
            var mostKw = Math.Abs(quarter.OtherKw) + Math.Max(quarter.Space.Most.PowerKw, quarter.Water?.Most.PowerKw ?? 0);
            Variable bought = solver.MakeNumVar(0, mostKw, ""), sold = solver.MakeNumVar(0, Math.Max(0, -quarter.OtherKw), "");
            solver.Add(bought - sold == plant.PowerKw[t] + quarter.OtherKw);
            if (quarter.OtherKw < 0 && quarter.Price.SellEurMwh > quarter.Price.BuyEurMwh)
            {
                var buys = solver.MakeBoolVar("");
                solver.Add(bought <= mostKw * buys);
                solver.Add(sold <= mostKw * (1 - buys));
            }

            costs.Add(HeatingProblem.Hours / 1000 * (quarter.Price.BuyEurMwh * bought - quarter.Price.SellEurMwh * sold));
            (int Node, double MinC, double MaxC, double EurPerK)[] limits =
            [
                (0, quarter.AirMinC, quarter.AirMaxC, Optimization.Schedule.AirEurPerK),
                (3, quarter.TankMinC, quarter.TankMaxC, Optimization.Schedule.TankEurPerK),
            ];
            foreach (var (node, minC, maxC, eurPerK) in limits)
            {
                var outsideK = solver.MakeNumVar(0, Free, "");
                solver.Add(plant.States[t][node] + outsideK >= minC);
                solver.Add(plant.States[t][node] - outsideK <= maxC);
                costs.Add(eurPerK * outsideK);
            }
        }

        solver.Minimize(costs.ToArray().Sum());
        solver.SetTimeLimit((long)limit.TotalMilliseconds);
        return Solve(solver, gap) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE ? plant.Heating() : null;
    }

    /// <returns>Null if the solver gives up.</returns>
    public Modulation? Modulate(ModulationRequest request)
    {
        using var solver = Solver.CreateSolver(backEnd);
        var plant = new Plant(solver, request.Problem);
        var product = request.Product;
        var amplitude = solver.MakeNumVar(0, Free, "");
        var above = solver.MakeNumVar(0, Free, "");
        var below = solver.MakeNumVar(0, Free, "");
        for (var t = 0; t < product.Quarters; t++)
        {
            for (var node = 0; node < BuildingState.Count; node++)
            {
                plant.States[t][node].SetBounds(request.Limits(t, node).MinC, request.Limits(t, node).MaxC);
            }

            var deviation = plant.PowerKw[t] - request.BaselineKw(t);
            LinearConstraint[] rules = t < product.Modulation
                ? [request.Sign * deviation >= amplitude, request.Sign * deviation <= request.MostKw]
                : t < product.Modulation + product.Delay ? [deviation == 0]
                : [deviation <= above, deviation >= -below];
            Array.ForEach(rules, rule => solver.Add(rule));
        }

        solver.Maximize(amplitude - product.PaybackWeight * (above + below));
        solver.SetTimeLimit(60_000);
        return Solve(solver, 0) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new Modulation(request, plant.Heating()) : null;
    }

    private Solver.ResultStatus Solve(Solver solver, double gap)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        if (backEnd == "SCIP")
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-8);
        }

        return solver.Solve(parameters);
    }

    /// <summary>Eq. 6 and 7: the heat pump and the building.</summary>
    private sealed class Plant
    {
        private readonly List<(Variable Space, Variable Water)> _heatKw = [];

        public Plant(Solver solver, HeatingProblem problem)
        {
            foreach (var (t, quarter) in problem.Quarters.Index())
            {
                var heatsRooms = solver.MakeBoolVar("");
                var (spaceKw, spacePowerKw) = Mode(solver, quarter.Space, 1 * heatsRooms);
                var (waterKw, waterPowerKw) = Mode(solver, quarter.Water, 1 - heatsRooms);
                _heatKw.Add((spaceKw, waterKw));
                PowerKw.Add(spacePowerKw + waterPowerKw);
                States.Add(solver.MakeNumVarArray(BuildingState.Count, -Free, Free));
                for (var node = 0; node < BuildingState.Count; node++)
                {
                    var added = problem.BySpaceKw[node] * spaceKw + problem.ByWaterKw[node] * waterKw + quarter.Disturbance[node];
                    solver.Add(States[t][node] == (t == 0
                        ? added + problem.Decayed(problem.Initial)[node]
                        : added + States[t - 1].Select((earlier, from) => problem.A[from][node] * earlier).ToArray().Sum()));
                }
            }
        }

        public List<Variable[]> States { get; } = [];

        public List<LinearExpr> PowerKw { get; } = [];

        public Heating[] Heating() =>
        [
            .. _heatKw.Select(heat => (Space: heat.Space.SolutionValue(), Water: heat.Water.SolutionValue()))
                .Select(
                    kw => kw.Space >= kw.Water ? new Heating(Math.Max(0, kw.Space), 0) : new Heating(0, Math.Max(0, kw.Water))),
        ];

        /// <summary>Each span of the curve fills before the next may start, so no power is burnt without its heat.</summary>
        private static (Variable HeatKw, LinearExpr PowerKw) Mode(Solver solver, PartLoadCurve? curve, LinearExpr isOpen)
        {
            var heatKw = solver.MakeNumVar(0, Free, "");
            LinearExpr heat = new(), power = new();
            var last = default(WorkingPoint);
            var corners = curve?.Corners() ?? [];
            foreach (var (index, corner) in corners.Index())
            {
                var filled = solver.MakeNumVar(0, 1, "");
                solver.Add(filled <= isOpen);
                heat += (corner.HeatKw - last.HeatKw) * filled;
                power += (corner.PowerKw - last.PowerKw) * filled;
                last = corner;
                if (index + 1 < corners.Length)
                {
                    isOpen = 1 * solver.MakeBoolVar("");
                    solver.Add(isOpen <= filled);
                }
            }

            solver.Add(heatKw == heat);
            return (heatKw, power);
        }
    }
}
