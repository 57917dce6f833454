namespace Hearthflex.Numerics;

/// <summary>A fixed number of halvings. Math.NET's root finders need a change of sign, which a yes or no does not give.</summary>
internal static class Bisection
{
    /// <summary>Where a condition that holds for low values stops holding; next to an end if it never changes.</summary>
    public static double Boundary(double low, double high, int halvings, Func<double, bool> holds)
    {
        var (below, above) = Bracket(low, high, halvings, holds);
        return (below + above) / 2;
    }

    /// <summary>The last value seen to hold and the first seen not to. The ends themselves are never tried.</summary>
    public static (double Low, double High) Bracket(double low, double high, int halvings, Func<double, bool> holds)
    {
        for (var halving = 0; halving < halvings; halving++)
        {
            var middle = (low + high) / 2;
            if (holds(middle))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return (low, high);
    }
}
