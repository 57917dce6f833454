using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>
/// Solves eq. 8 to near the optimum: a dive from the hull model's relaxation to a real schedule, then an exact search of a few
/// hours at a time with the rest held, until the cost is close to the relaxation's or stops falling.
/// </summary>
internal static class FastSchedule
{
    private const int MostSweeps = 8;
    private static readonly int[] WindowQuarters = [16, 12, 24];

    /// <param name="gap">How near the lower bound is near enough, as a share of the cost of heating.</param>
    /// <returns>Null when in numerical doubt.</returns>
    public static Heating[]? Solve(HeatingProblem problem, double gap) =>
        Solve(problem, gap, isSoft: false) ?? Solve(problem, gap, isSoft: true);

    private static Heating[]? Solve(HeatingProblem problem, double gap, bool isSoft)
    {
        var model = Model(problem, isSoft);
        if (!model.Simplex.Solve())
        {
            return null;
        }

        var bound = model.Simplex.Cost;
        if (!Dive(model))
        {
            return null;
        }

        var search = new Search(model, gain: 1e-4 * Math.Abs(bound) + 1e-6);
        search.Run(1);
        bool IsFarFromBound() => search.BestCost - bound > gap * Math.Abs(bound);

        var idle = 0;
        for (var sweep = 0; sweep < MostSweeps && idle < 2; sweep++)
        {
            var before = search.BestCost;
            var width = WindowQuarters[sweep % WindowQuarters.Length];
            for (var from = -(sweep * 5 % width); from < model.Quarters && IsFarFromBound(); from += width)
            {
                for (var t = 0; t < model.Quarters; t++)
                {
                    var isInWindow = t >= from && t < from + width;
                    model.Allow(t, isInWindow ? model.Whole(t) : Held(model, t, problem.Quarters[t], search.Best![t]));
                }

                search.Run(problem.Quarters.Skip(from).Take(width).Any(RewardsWaste) ? 400 : 60);
            }

            idle = search.BestCost < before - gap / 10 * Math.Abs(bound) ? 0 : idle + 1;
        }

        var best = search.Best;
        var expected = search.BestCost + problem.Quarters.Sum(quarter => quarter.CostEur(default));
        return best is not null && !model.Simplex.IsInDoubt
            && Math.Abs(new Schedule(problem, best).Objective - expected) < 1e-3 * (1 + Math.Abs(expected)) ? best : null;
    }

    private static HullModel Model(HeatingProblem problem, bool isSoft)
    {
        var model = new HullModel(problem, isSoft ? 4 * problem.Quarters.Length : 0, splitsAtZeroImport: true);
        foreach (var (t, quarter) in problem.Quarters.Index())
        {
            model.SetCosts(t, heating => quarter.CostEur(heating) - quarter.CostEur(default));
            var airRow = model.AddStateRow(t, 0, quarter.AirMinC, quarter.AirMaxC);
            var tankRow = model.AddStateRow(t, 3, quarter.TankMinC, quarter.TankMaxC);
            for (var side = 0; side < 4 && isSoft; side++)
            {
                var row = side < 2 ? airRow : tankRow;
                row[model.Extra(4 * t + side)] = side % 2 == 0 ? 1 : -1;
                model.SetCost(model.Extra(4 * t + side), side < 2 ? Schedule.AirEurPerK : Schedule.TankEurPerK);
            }
        }

        model.Finish();
        return model;
    }

    /// <summary>Mends the worst quarter-hour the cheaper way, again and again.</summary>
    private static bool Dive(HullModel model)
    {
        while (model.WorstFault() is { } worst)
        {
            var quarter = worst.Quarter;
            var range = model.Allowed(quarter);
            (int, int) low = (range.Low, worst.Corner), high = (worst.Corner, range.High);
            var (first, second) = worst.LeansLow ? (high, low) : (low, high);
            model.Allow(quarter, first);
            var firstCost = model.Simplex.Solve() ? model.Simplex.Cost : double.PositiveInfinity;
            model.Allow(quarter, second);
            if (!model.Simplex.Solve(firstCost))
            {
                model.Allow(quarter, first);
                if (!model.Simplex.Solve())
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// A quarter-hour outside the window keeps its mode, and one that is off may take up space heating. Where the relaxation
    /// would cheat on the part load, it keeps its span of the curve too.
    /// </summary>
    private static (int, int) Held(HullModel model, int t, Quarter quarter, Heating best) =>
        RewardsWaste(quarter) ? model.Around(t, best)
        : best.WaterKw > 0 ? (0, model.Off(t))
        : (model.Off(t), model.Whole(t).High);

    private static bool RewardsWaste(Quarter quarter) =>
        quarter.Price.BuyEurMwh <= 0
            || (quarter.OtherKw < 0 && (quarter.Price.SellEurMwh <= 0 || quarter.Price.SellEurMwh > quarter.Price.BuyEurMwh));
}
