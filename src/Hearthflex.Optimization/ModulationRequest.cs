using Hearthflex.Buildings;
using Hearthflex.Planning;

namespace Hearthflex.Optimization;

/// <summary>One instance of eq. 9.</summary>
/// <param name="Problem">The quarter-hours of the product, from the baseline's state at their start.</param>
/// <param name="Baseline">What the heat pump would have done in them.</param>
/// <param name="MostKw">Caps the amplitude, for an offer that is taken in part.</param>
internal sealed record ModulationRequest(
    HeatingProblem Problem, Heating[] Baseline, Product Product, Direction Direction, double MostKw = 1000)
{
    public BuildingState[] BaselineStates { get; } = Problem.States(Baseline);

    public int Sign => Direction == Direction.Increase ? 1 : -1;

    public double BaselineKw(int quarter) => Problem.Quarters[quarter].PowerKw(Baseline[quarter]);

    /// <summary>Eq. 9g and 9l. Where the baseline itself is uncomfortable, a modulation may be as much so but no more.</summary>
    public (double MinC, double MaxC) Limits(int quarter, int node)
    {
        var given = Problem.Quarters[quarter];
        var baselineC = BaselineStates[quarter][node];
        var slackK = node == 0 ? Math.Min(Product.ComfortSlackK, Problem.MostSlackK) : Product.ComfortSlackK;
        var (minC, maxC) = node switch
        {
            0 => (given.AirMinC, given.AirMaxC),
            3 => (given.TankMinC, given.TankMaxC),
            _ => (-100, 200), // Wall and mass have no limits.
        };
        minC = Math.Min(minC - slackK, baselineC);
        maxC = Math.Max(maxC + slackK, baselineC);
        return quarter < Baseline.Length - 1
            ? (minC, maxC)
            : (Math.Max(minC, baselineC - Product.FinalToleranceK), Math.Min(maxC, baselineC + Product.FinalToleranceK));
    }
}
