using Hearthflex.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Validation;

/// <summary>The plain reference for a home's load: least squares on the hour of day and two degree-hour terms.</summary>
internal static class WeightedRegression
{
    private const double BalanceC = 16, HalfLifeDays = 21;

    /// <param name="hasHousehold">Then only the part that follows the weather counts as heating.</param>
    /// <returns>The heating load at any time.</returns>
    public static Func<Instant, double> Fit(TimeSeries kw, Climate climate, bool hasHousehold)
    {
        double[] Terms(Instant time, bool withHour)
        {
            var conditions = climate.At(time);
            var terms = new double[26];
            terms[conditions.Hour] = withHour ? 1 : 0;
            terms[24] = Math.Max(0, BalanceC - conditions.TemperatureC);
            terms[25] = Math.Max(0, BalanceC - conditions.LastDayC);
            return terms;
        }

        var hourlyKw = kw.Resample(Duration.FromHours(1));
        var rows = Enumerable.Range(0, hourlyKw.Count)
            .Select(i => (Time: hourlyKw.TimeAt(i) + Duration.FromMinutes(30), Kw: hourlyKw[i]))
            .Where(row => float.IsFinite(row.Kw) && climate.At(row.Time).IsKnown)
            .Select(row => (row.Time, row.Kw, Root: Math.Pow(0.5, (kw.End - row.Time).TotalDays / HalfLifeDays / 2))).ToList();
        var x = Matrix<double>.Build.DenseOfRowArrays(
            rows.Select(row => Array.ConvertAll(Terms(row.Time, true), term => row.Root * term)));
        var y = Vector<double>.Build.DenseOfEnumerable(rows.Select(row => row.Root * row.Kw));
        var weights = (x.TransposeThisAndMultiply(x) + 1e-6 * Matrix<double>.Build.DenseIdentity(26))
            .Solve(x.TransposeThisAndMultiply(y));
        return time => Math.Max(0, weights * Vector<double>.Build.Dense(Terms(time, !hasHousehold)));
    }
}
