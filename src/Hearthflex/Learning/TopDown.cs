using System.Numerics.Tensors;
using Hearthflex.Identification;
using Hearthflex.Numerics;

namespace Hearthflex.Learning;

/// <summary>
/// The flexibility model of Ziras et al. (2019), section 2.2 (EcoGrid 2.0 deliverable D4.4.2): y = a₀ + a₁T + a₂cos(2πh/24) +
/// a₃sin(2πh/24), in kW for each blocked home, lost commands included.
/// </summary>
/// <param name="Error">The root mean square residual of events left out of the fit, in kW a home.</param>
/// <param name="MeanHomes">The size of those events; fewer homes scatter more.</param>
internal sealed record TopDown(
    double[] Coefficients, double[][] Covariance, double Error, double MeanHomes, double ColdestC, double WarmestC)
{
    public const int LeastEvents = 3;

    /// <summary>Whether the events blocked identified homes alone, so that y says nothing of the others.</summary>
    public bool IsOfIdentifiedHomes { get; init; }

    /// <param name="sizes">What each event's reduction is divided by.</param>
    /// <returns>The model, and its residual for each event when fitted without it.</returns>
    public static (TopDown Model, double[] HeldOutResiduals) Fit(IReadOnlyList<PastEvent> events, double[] sizes)
    {
        double[] values = [.. events.Select((past, i) => past.ReductionKw.Mean / sizes[i])];
        var scale = Math.Max(1e-6, values.Average(Math.Abs));
        var meanC = events.Average(past => past.TemperatureC);

        // A few events cannot fix four coefficients, so the three slopes are held to what is physically plausible.
        var fit = new Ridge(
            [.. events.Select(past => Features(past.TemperatureC - meanC, past.HourOfDay))],
            values,
            [.. events.Select((past, i) => double.Hypot(0.12 * scale, past.ReductionKw.Spread() / sizes[i]))],
            [100 * scale, 0.1 * scale, 0.4 * scale, 0.4 * scale]);

        // Moves the intercept from the mean temperature to 0 °C.
        double[][] shift = [[1, -meanC, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
        static double[] Times(double[][] matrix, double[] vector) =>
            [.. matrix.Select(row => TensorPrimitives.Dot<double>(row, vector))];
        var model = new TopDown(
            Times(shift, fit.Coefficients),
            [.. shift.Select(row => Times(shift, Times(fit.Covariance, row)))],
            Math.Sqrt(
                (fit.HeldOutResiduals.Sum(residual => residual * residual) + Math.Pow(0.2 * scale, 2)) / (events.Count + 1)),
            sizes.Average(),
            events.Min(past => past.TemperatureC),
            events.Max(past => past.TemperatureC))
        {
            IsOfIdentifiedHomes =
                events.All(
                    past => past.Homes.Count(home => home.Model.Status == HomeStatus.Identified) > 0.97 * past.Homes.Count),
        };
        return (model, fit.HeldOutResiduals);
    }

    /// <summary>The reduction for each of that many homes.</summary>
    public Estimate PerHomeKw(double temperatureC, double hourOfDay, double homes)
    {
        var features = Features(temperatureC, hourOfDay);
        var fitVariance = Covariance.Select((row, i) => features[i] * TensorPrimitives.Dot<double>(row, features)).Sum();
        var kw = TensorPrimitives.Dot<double>(Coefficients, features);
        var fewerVariance = kw * kw * Math.Max(0, 1 / Math.Max(1, homes) - 1 / MeanHomes);
        return Estimate.Normal(kw, Math.Sqrt(Math.Max(Error * Error, fitVariance) + fewerVariance)).AtLeast(0);
    }

    private static double[] Features(double temperatureC, double hourOfDay) =>
        [1, temperatureC, Math.Cos(Math.Tau * hourOfDay / 24), Math.Sin(Math.Tau * hourOfDay / 24)];
}
