using CsCheck;
using Hearthflex.Optimization;

namespace Hearthflex.Tests.Optimization;

public class DualSimplexTests
{
    [Fact]
    public void Knapsack_FillsByValueForWeight() =>
        Gen.Select(Gen.Double[0.1, 5], Gen.Double[0.1, 5]).Array[1, 20].Select(Gen.Double[0.1, 30]).Seeded().Sample(
            (items, room) =>
            {
                var simplex = new DualSimplex(
                    [[.. items.Select(item => item.Item1)]],
                    [.. items.Select(item => -item.Item2)],
                    new double[items.Length + 1],
                    [.. items.Select(_ => 1.0), room]);
                var expected = 0.0;
                foreach (var (weight, value) in items.OrderByDescending(item => item.Item2 / item.Item1))
                {
                    var share = Math.Clamp(room / weight, 0, 1);
                    (expected, room) = (expected - share * value, room - share * weight);
                }

                Assert.True(simplex.Solve());
                Assert.Equal(expected, simplex.Cost, 1e-6);
            },
            threads: 1);

    [Fact]
    public void Bounds_CanBeTightenedPastFeasibilityAndLoosened()
    {
        // The most of 3x + 5y with x ≤ 4, y ≤ 6 and 3x + 2y ≤ 18.
        var simplex = new DualSimplex([[3, 2]], [-3, -5], [0, 0, 0], [4, 6, 18]);
        (double, double, double)? Within(double leastY, double mostY, double leastX)
        {
            simplex.SetBounds(0, leastX, 4);
            simplex.SetBounds(1, leastY, mostY);
            return simplex.Solve() ? (Math.Round(simplex[0], 9), Math.Round(simplex[1], 9), Math.Round(simplex.Cost, 9)) : null;
        }

        Assert.Equal((2, 6, -36), Within(0, 6, leastX: 0));
        Assert.Equal((4, 2, -22), Within(0, 2, leastX: 0));
        Assert.Null(Within(5, 6, leastX: 3));
        Assert.Equal((2, 6, -36), Within(0, 6, leastX: 0));
        Assert.False(simplex.Solve(cutoff: -37));
    }
}
