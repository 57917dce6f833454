using Hearthflex.Identification;
using MathNet.Numerics.LinearAlgebra;
using static Hearthflex.Thermal.HeatBalance;

namespace Hearthflex.Thermal;

/// <summary>
/// Fits a room with thermal masses. A thermostat turns unknown gains into power, not temperature, so power is the regression's
/// response: explaining the temperature by it, as the paper does, finds too little effect and so too much capacity.
/// Rounded readings are then errors in the regressors, of known variance, which is taken out (Fuller, 1987, section 2.2).
/// Power that does not move the room, such as hot water's, makes its response too large: see <see cref="PredictionFit"/>.
/// </summary>
internal static class ZoneFit
{
    // The COP's relative change for each kelvin outdoors. An air conditioner's always falls; a resistance heater's is level.
    // Carnot's changes by one part in the lift, which is 25 K at the least and some 50 K with radiators.
    public const double LeastCoolingCopPerK = 0.01, UsualCopPerK = 0.02, MostCopPerK = 0.04;

    // Of the 26 sets of masses, the best third is tried, which bounds the time spent on a log that has no physical room.
    private const int OrdersTried = 8;

    // A ridge of a hundred times single precision, in which the products were summed, and a trace for columns of zeros.
    private const double RelativeRidge = 1e-5, LeastRidge = 1e-3;

    // Rounding is only roughly white noise; where taking all of it out leaves no physical room, less is.
    private static readonly double[] RoundingShares = [1, 0.5, 0];

    private static readonly int[][] Orders = [.. Enumerable.Range(0, 1 << MassHours.Length)
        .Select(set => Enumerable.Range(0, MassHours.Length).Where(k => (set >> k & 1) == 1).Select(k => Masses + k).ToArray())
        .Where(masses => masses.Length <= ZoneCoefficients.MostMasses)
        .Select(masses => (int[])[.. Enumerable.Range(0, Masses).Where(term => term is not (Cop or Power)), .. masses])];

    /// <summary>
    /// The room, and the rooms fitted without each fold of the days; none of those if no order made physical sense.
    /// </summary>
    public static (ZoneCoefficients Best, ZoneCoefficients[] Resampled) Fit(
        Telemetry telemetry, List<(int From, int Until)> spans, Season season, double usualOutdoorC)
    {
        var balance = new HeatBalance(telemetry, spans, usualOutdoorC);
        var copPerK = CopPerK(balance, season, telemetry.RoundingVariance);
        ZoneCoefficients? best = null;
        foreach (var share in RoundingShares)
        {
            var folds = balance.Products(copPerK, share * telemetry.RoundingVariance);
            Matrix<double> even = folds[0] + folds[2] + folds[4], odd = folds[1] + folds[3] + folds[5], all = even + odd;
            double HeldOut(int[] terms) => Residual(odd, Solve(even, terms)) + Residual(even, Solve(odd, terms));
            foreach (var terms in Orders.OrderBy(HeldOut).Take(OrdersTried))
            {
                var fit = Solve(all, terms);
                best = balance.ToCoefficients(fit, copPerK);
                if (Residual(all, fit) > 0 && Physics.Objection(best, season) is null)
                {
                    return (best, Array.ConvertAll(folds, fold => balance.ToCoefficients(Solve(all - fold, terms), copPerK)));
                }
            }
        }

        return (best!, []);
    }

    private static double CopPerK(HeatBalance balance, Season season, double roundingVariance)
    {
        var (sign, least) = season == Season.Heating ? (1, 0) : (-1, LeastCoolingCopPerK);
        var all = balance.Products(sign * UsualCopPerK, roundingVariance).Aggregate((sum, fold) => sum + fold);
        var fit = Solve(all, [.. Enumerable.Range(0, Change).Where(term => term != Power)]);
        var slope = UsualCopPerK + sign * fit[Cop] / fit[Power];
        return sign * Math.Clamp(double.IsFinite(slope) ? slope : UsualCopPerK, least, MostCopPerK);
    }

    /// <summary>The sum of squared errors in kW.</summary>
    private static double Residual(Matrix<double> products, double[] fit)
    {
        var weights = Vector<double>.Build.Dense([.. fit, -1]) / fit[Power];
        var residual = weights * (products * weights);
        return double.IsFinite(residual) ? residual : double.MaxValue;
    }

    /// <summary>
    /// Least squares for the power, without terms whose sign comes out against physics, rearranged for the temperature.
    /// <see cref="Numerics.LeastSquares"/> needs rows, and these products have none: rounding has been taken out of them.
    /// They are also summed once for some sixty solutions.
    /// </summary>
    private static double[] Solve(Matrix<double> products, int[] terms)
    {
        int[] used = [.. terms, Change];

        var cells = new double[used.Length * used.Length];
        for (var j = 0; j < used.Length; j++)
        {
            for (var i = 0; i < used.Length; i++)
            {
                var product = products.At(used[i], used[j]);
                cells[j * used.Length + i] = i == j ? product * (1 + RelativeRidge) + LeastRidge : product;
            }
        }

        var normal = Matrix<double>.Build.Dense(used.Length, used.Length, cells);
        var solution = normal.Solve(Vector<double>.Build.Dense(used.Length, i => products[used[i], Power]));
        var fit = new double[Change];
        fit[Power] = 1 / solution[^1];
        for (var i = 0; i < terms.Length; i++)
        {
            fit[terms[i]] = -solution[i] / solution[^1];
        }

        var wrong = Array.FindAll(terms, term => term is Sun or StoredSun or >= Masses && fit[term] < 0);
        if (wrong.Length == 0)
        {
            return fit;
        }

        var worst = wrong.MinBy(term => fit[term] * Math.Sqrt(Math.Abs(products[term, term])));
        return Solve(products, Array.FindAll(terms, term => term != worst));
    }
}
