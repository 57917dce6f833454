using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>The fits of Müller and Jansen (2018), eq. 14 and 16.</summary>
internal static class PaperRates
{
    private const double ColdC = -20, WarmC = 25;

    /// <summary>From 2 K to about 1,700 K: the paper's own fit has a lift of 850 K at −20 °C.</summary>
    private static readonly double[] LiftsK = [.. Enumerable.Range(0, 38).Select(i => 2 * Math.Pow(1.2, i))];

    /// <summary>
    /// A season's temperatures do not determine the three parameters of eq. 16. So it is searched by the lift from outdoor air to
    /// water, which must be positive and must not grow with warmth, against the robust centre of each kelvin's cycles.
    /// </summary>
    public static PaperModel Fit(double ratedKw, IReadOnlyList<Cycle> cycles)
    {
        var loss =
            Robust.Line([.. cycles.Select(cycle => cycle.TemperatureC)], [.. cycles.Select(cycle => (float)cycle.LossRate)]);
        var bins = cycles.GroupBy(cycle => (int)Math.Floor(cycle.TemperatureC)).Select(bin => (
            TemperatureC: (double)bin.Average(cycle => cycle.TemperatureC),
            Rate: Robust.Centre([.. bin.Select(cycle => (float)cycle.ChargeRate)]),
            Count: bin.Count())).ToArray();
        return LiftsK.SelectMany((coldK, i) => LiftsK.Take(i + 1).Select(warmK => Scaled(coldK, warmK)))
            .MaxBy(fit => fit.Gain).Model;

        (PaperModel Model, double Gain) Scaled(double coldLiftK, double warmLiftK)
        {
            var liftSlope = (warmLiftK - coldLiftK) / (WarmC - ColdC);
            var shape = new PaperModel(ratedKw, loss.Slope, loss.Intercept, liftSlope + 1, coldLiftK - liftSlope * ColdC, 1);
            double cross = 0, square = 0;
            foreach (var (temperatureC, rate, count) in bins)
            {
                var value = shape.ChargeRate(temperatureC);
                cross += count * value * rate;
                square += count * value * value;
            }

            return (shape with { ChargeScale = cross / square }, cross * cross / square);
        }
    }
}
