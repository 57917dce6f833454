using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>
/// Depth-first branch and bound on a <see cref="HullModel"/>, branching only where a quarter-hour is not a real working point.
/// </summary>
/// <param name="gain">By how much a solution must beat the best so far.</param>
internal sealed class Search(HullModel model, double gain)
{
    private long _nodesLeft;

    public double BestCost { get; set; } = double.PositiveInfinity;

    public Heating[]? Best { get; private set; }

    /// <summary>Searches within the ranges now allowed, and leaves them as they were.</summary>
    /// <returns>Whether the search was complete, which proves that nothing better is there.</returns>
    public bool Run(long mostNodes)
    {
        _nodesLeft = mostNodes;
        Branch();
        return _nodesLeft >= 0 && !model.Simplex.IsInDoubt;
    }

    private void Branch()
    {
        if (--_nodesLeft < 0 || !model.Simplex.Solve(BestCost - gain))
        {
            return;
        }

        if (model.WorstFault() is not { } worst)
        {
            BestCost = model.Simplex.Cost;
            Best = model.Heating();
            return;
        }

        var quarter = worst.Quarter;
        var range = model.Allowed(quarter);
        var bound = model.Simplex.Cost;
        foreach (var isLow in (ReadOnlySpan<bool>)[worst.LeansLow, !worst.LeansLow])
        {
            if (bound < BestCost - gain && _nodesLeft >= 0)
            {
                model.Allow(quarter, isLow ? (range.Low, worst.Corner) : (worst.Corner, range.High));
                Branch();
            }
        }

        model.Allow(quarter, range);
    }
}
