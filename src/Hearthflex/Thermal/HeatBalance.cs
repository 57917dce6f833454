using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Thermal;

/// <summary>The terms of a <see cref="Room"/> as columns of a regression, with the change in temperature last.</summary>
internal sealed class HeatBalance(Track track, List<(int From, int Until)> stretches, double usualOutdoorC)
{
    public const int Loss = 0, Sun = 1, StoredSun = 2, Power = 3, Delay = 4, Cop = 6, Gain = 7, Masses = 12, Change = 17, Folds = 6;

    /// <summary>The time constants on offer, from furniture to masonry.</summary>
    public static readonly double[] MassHours = [0.25, 0.6, 1.5, 4, 12];

    private const int SettlingSteps = Track.StepsPerHour;

    // Smoothing over about 50 minutes weighs the hours of an event above single readings.
    private const float Memory = 0.9f;

    private static readonly double[,] Rounding = RoundingProducts();
    private static readonly double[][] Daily = [.. Enumerable.Range(0, 24).Select(hour => hour * Math.Tau / 24)
        .Select(angle => new[] { 1, Math.Cos(angle), Math.Sin(angle), Math.Cos(2 * angle), Math.Sin(2 * angle) })];

    public static double MassRate(int mass) => 1 - Math.Exp(-Room.StepHours / MassHours[mass]);

    /// <summary>The room with these coefficients, in which power was weighted by <paramref name="copPerK"/>.</summary>
    public Room ToRoom(double[] fit, double copPerK) =>
        new(fit[Loss], [fit[Power] - fit[Delay] - fit[Delay + 1], fit[Delay], fit[Delay + 1]], fit[Sun],
            Array.ConvertAll(Daily, waves => TensorPrimitives.Dot<double>(waves, fit.AsSpan(Gain..Masses))))
        {
            StoredSun = fit[StoredSun],
            Masses = [.. Enumerable.Range(0, MassHours.Length).Where(k => fit[Masses + k] > 0)
                .Select(k => new Mass(fit[Masses + k], MassRate(k)))],
            CopPerK = copPerK,
            UsualOutdoorC = usualOutdoorC,
        };

    /// <summary>For each fold of the days, the sums of products of the smoothed columns, less what rounding adds to them.</summary>
    public Matrix<double>[] Products(double copPerK, double roundingVariance)
    {
        const int Day = Track.StepsPerDay;
        var sums = Enumerable.Range(0, Folds).Select(_ => new double[(Change + 1) * (Change + 1)]).ToArray();
        var (indoor, cop) = (track.IndoorC, ToRoom(new double[Change], copPerK));
        float[] row = new float[Change + 1], filtered = new float[Change + 1], day = new float[(Change + 1) * Day];
        float[] rates = [.. MassHours.Select((_, k) => (float)MassRate(k))], massC = new float[rates.Length];
        int count = 0, days = 0;
        void AddDay()
        {
            var sum = sums[days++ % Folds];
            for (var a = 0; a <= Change; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    var product = TensorPrimitives.Dot(day.AsSpan(a * Day, count), day.AsSpan(b * Day, count));
                    sum[a * (Change + 1) + b] = sum[b * (Change + 1) + a] += product - count * roundingVariance * Rounding[a, b];
                }
            }

            count = 0;
        }

        var lastUntil = int.MinValue / 2;
        float storedSun = 0, before = 0, earlier = 0;
        foreach (var (from, until) in stretches)
        {
            // The fabric's warmth outlasts a short gap in the log.
            if (from - lastUntil > SettlingSteps)
            {
                Array.Fill(massC, indoor[from]);
                storedSun = track.SunKwM2[from];
            }

            Array.Clear(filtered);
            for (var i = from; i < until - 1; i++)
            {
                float outdoorC = track.OutdoorC[i], sun = track.SunKwM2[i], kw = track.Kw[i] * (float)cop.RelativeCop(outdoorC);
                (row[Loss], row[Sun], row[StoredSun], row[Change]) = (outdoorC - indoor[i], sun, storedSun, indoor[i + 1] - indoor[i]);
                (row[Power], row[Delay], row[Delay + 1]) = (kw, before - kw, earlier - kw);
                row[Cop] = track.Kw[i] * (outdoorC - (float)usualOutdoorC);
                var waves = Daily[track.Hour[i]];
                for (var k = 0; k < rates.Length; k++)
                {
                    row[Gain + k] = (float)waves[k];
                    row[Masses + k] = massC[k] - indoor[i];
                    massC[k] -= rates[k] * row[Masses + k];
                }

                for (var c = 0; c <= Change; c++)
                {
                    // The tiny constant keeps a column that decays from becoming a slow denormal number.
                    day[c * Day + count] = filtered[c] = Memory * filtered[c] + row[c] + 1e-12f;
                }

                (earlier, before) = (before, kw);
                storedSun += (float)Room.StoredSunRate * (sun - storedSun) + 1e-12f;
                if (i - from >= SettlingSteps && ++count == Day)
                {
                    AddDay();
                }
            }

            lastUntil = until;
        }

        AddDay();
        return Array.ConvertAll(sums, sum => Matrix<double>.Build.Dense(Change + 1, Change + 1, sum));
    }

    /// <summary>
    /// What white noise of unit variance in the readings adds to the products in a step: those of one impulse, summed.
    /// </summary>
    private static double[,] RoundingProducts()
    {
        var products = new double[Change + 1, Change + 1];
        double[] filtered = new double[Change + 1], massC = new double[MassHours.Length];
        for (var i = 0; i < Track.StepsPerDay; i++)
        {
            double now = i == 1 ? 1 : 0, next = i == 0 ? 1 : 0;
            (filtered[Loss], filtered[Change]) = (Memory * filtered[Loss] - now, Memory * filtered[Change] + next - now);
            for (var k = 0; k < massC.Length; k++)
            {
                filtered[Masses + k] = Memory * filtered[Masses + k] + massC[k] - now;
                massC[k] += MassRate(k) * (now - massC[k]);
            }

            for (var a = 0; a <= Change; a++)
            {
                for (var b = 0; b <= a && filtered[a] != 0; b++)
                {
                    products[a, b] += filtered[a] * filtered[b];
                }
            }
        }

        return products;
    }
}
