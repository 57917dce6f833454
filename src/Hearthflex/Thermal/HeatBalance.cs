using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Thermal;

/// <summary>
/// The terms of a <see cref="ZoneCoefficients"/> as columns of a regression, with the change in temperature last.
/// </summary>
internal sealed class HeatBalance
{
    // The first column of each term.
    public const int Loss = 0, Sun = 1, StoredSun = 2, Power = 3, Delay = 4, Cop = 6, Gain = 7, Masses = 12, Change = 17;
    public const int Folds = 6;

    /// <summary>The time constants on offer, from furniture to masonry.</summary>
    public static readonly double[] MassHours = [0.25, 0.6, 1.5, 4, 12];

    private const int SettlingSteps = Telemetry.StepsPerHour;

    // Smoothing over about 50 minutes weighs the hours of an event above single readings.
    private const float Memory = 0.9f;

    // This tiny constant keeps a column that decays from becoming a slow denormal number.
    private const float Floor = 1e-12f;

    private const int Columns = Change + 1, Day = Telemetry.StepsPerDay;

    private static readonly double[,] Rounding = RoundingProducts();
    private static readonly double[][] Daily =
    [
        .. Enumerable.Range(0, 24)
            .Select(hour => hour * Math.Tau / 24)
            .Select(angle => new[] { 1, Math.Cos(angle), Math.Sin(angle), Math.Cos(2 * angle), Math.Sin(2 * angle) }),
    ];

    private readonly Telemetry _telemetry;
    private readonly List<(int From, int Until)> _spans;
    private readonly double _usualOutdoorC;

    // The smoothed columns, without the steps in which each span settles.
    private readonly float[][] _columns;

    // For each day's worth of those steps, the products of the columns.
    private readonly float[][] _dayProducts;

    /// <summary>Works out all that does not depend on the COP, as that is tried more than once.</summary>
    public HeatBalance(Telemetry telemetry, List<(int From, int Until)> spans, double usualOutdoorC)
    {
        _telemetry = telemetry;
        _spans = spans;
        _usualOutdoorC = usualOutdoorC;
        var rows = spans.Sum(part => Math.Max(0, part.Until - part.From - 1 - SettlingSteps));
        _columns = [.. Enumerable.Range(0, Columns).Select(_ => GC.AllocateUninitializedArray<float>(rows))];
        _dayProducts = [.. Enumerable.Range(0, (rows + Day - 1) / Day).Select(_ => new float[Columns * Columns])];
        FillWeather();
        FillMassesAndGains();
        Multiply(withPower: false);
    }

    public static double MassRate(int mass) => Telemetry.Rate(MassHours[mass]);

    /// <summary>The fold in which each step of the log is: the days' worth of rows take turns.</summary>
    public static byte[] FoldOfSteps(Telemetry telemetry, List<(int From, int Until)> spans)
    {
        var folds = new byte[telemetry.Count];
        var (row, step) = (0, 0);
        foreach (var (from, until) in spans)
        {
            for (; step < until - 1; step++)
            {
                folds[step] = (byte)((step < from + SettlingSteps ? row : row++) / Day % Folds);
            }
        }

        folds.AsSpan(step).Fill((byte)(row / Day % Folds));
        return folds;
    }

    /// <summary>The room with these coefficients, in which power was weighted by <paramref name="copPerK"/>.</summary>
    public ZoneCoefficients ToCoefficients(double[] fit, double copPerK) =>
        new(fit[Loss], [fit[Power] - fit[Delay] - fit[Delay + 1], fit[Delay], fit[Delay + 1]], fit[Sun],
            Array.ConvertAll(Daily, waves => TensorPrimitives.Dot<double>(waves, fit.AsSpan(Gain..Masses))))
        {
            StoredSun = fit[StoredSun],
            Masses = [.. Enumerable.Range(0, MassHours.Length).Where(k => fit[Masses + k] > 0)
                .Select(k => new Mass(fit[Masses + k], MassRate(k)))],
            CopPerK = copPerK,
            UsualOutdoorC = _usualOutdoorC,
        };

    /// <summary>
    /// For each fold of the days, the sums of products of the smoothed columns, less what rounding adds to them.
    /// </summary>
    public Matrix<double>[] Products(double copPerK, double roundingVariance)
    {
        FillPower(copPerK);
        Multiply(withPower: true);
        var sums = Enumerable.Range(0, Folds).Select(_ => new double[Columns * Columns]).ToArray();
        foreach (var (day, products) in _dayProducts.Index())
        {
            var sum = sums[day % Folds];
            var variance = RowsOf(day).Length * roundingVariance;
            for (var a = 0; a < Columns; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    sum[a * Columns + b] = sum[b * Columns + a] += products[a * Columns + b] - variance * Rounding[a, b];
                }
            }
        }

        return Array.ConvertAll(sums, sum => Matrix<double>.Build.Dense(Columns, Columns, sum));
    }

    private static float Smoothed(float before, float value) => Memory * before + value + Floor;

    private static Vector256<float> Smoothed(Vector256<float> before, Vector256<float> values) =>
        Memory * before + values + Vector256.Create(Floor);

    private static Vector256<float> Lanes(IEnumerable<double> values) =>
        Vector256.Create([.. values.Select(value => (float)value), .. new float[Vector256<float>.Count]]);

    private static bool IsPower(int column) => column is >= Power and < Cop;

    private (int First, int Length) RowsOf(int day) => (day * Day, Math.Min(Day, _columns[0].Length - day * Day));

    private void Multiply(bool withPower)
    {
        foreach (var (day, products) in _dayProducts.Index())
        {
            var (first, length) = RowsOf(day);
            for (var a = 0; a < Columns; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    if ((IsPower(a) || IsPower(b)) == withPower)
                    {
                        products[a * Columns + b] =
                            TensorPrimitives.Dot(_columns[a].AsSpan(first, length), _columns[b].AsSpan(first, length));
                    }
                }
            }
        }
    }

    private void FillWeather()
    {
        float[] indoorC = _telemetry.IndoorC, outdoorC = _telemetry.OutdoorC, sunKwM2 = _telemetry.SunKwM2;
        var row = 0;
        var storedKwM2 = 0f;
        foreach (var (span, (from, until)) in _spans.Index())
        {
            storedKwM2 = Telemetry.StartsAfresh(_spans, span) ? sunKwM2[from] : storedKwM2;
            float loss = 0, sun = 0, storedSun = 0, cop = 0, change = 0;
            for (var i = from; i < until - 1; i++)
            {
                loss = Smoothed(loss, outdoorC[i] - indoorC[i]);
                sun = Smoothed(sun, sunKwM2[i]);
                storedSun = Smoothed(storedSun, storedKwM2);
                cop = Smoothed(cop, _telemetry.Kw[i] * (outdoorC[i] - (float)_usualOutdoorC));
                change = Smoothed(change, indoorC[i + 1] - indoorC[i]);
                storedKwM2 += (float)ZoneCoefficients.StoredSunRate * (sunKwM2[i] - storedKwM2) + Floor;
                if (i - from >= SettlingSteps)
                {
                    _columns[Loss][row] = loss;
                    _columns[Sun][row] = sun;
                    _columns[StoredSun][row] = storedSun;
                    _columns[Cop][row] = cop;
                    _columns[Change][row++] = change;
                }
            }
        }
    }

    /// <summary>There are as many daily waves as masses, and each has a lane of a vector.</summary>
    private void FillMassesAndGains()
    {
        var rates = Lanes(Enumerable.Range(0, MassHours.Length).Select(MassRate));
        var waves = Array.ConvertAll(Daily, Lanes);
        var row = 0;
        var massC = Vector256<float>.Zero;
        foreach (var (span, (from, until)) in _spans.Index())
        {
            massC = Telemetry.StartsAfresh(_spans, span) ? Vector256.Create(_telemetry.IndoorC[from]) : massC;
            Vector256<float> masses = default, gains = default;
            for (var i = from; i < until - 1; i++)
            {
                var warmerK = massC - Vector256.Create(_telemetry.IndoorC[i]);
                massC -= rates * warmerK;
                masses = Smoothed(masses, warmerK);
                gains = Smoothed(gains, waves[_telemetry.Hour[i]]);
                if (i - from >= SettlingSteps)
                {
                    for (var k = 0; k < Change - Masses; k++)
                    {
                        _columns[Masses + k][row] = masses[k];
                        _columns[Gain + k][row] = gains[k];
                    }

                    row++;
                }
            }
        }
    }

    private void FillPower(double copPerK)
    {
        var room = ToCoefficients(new double[Change], copPerK);
        var row = 0;
        float beforeKw = 0, earlierKw = 0;
        foreach (var (from, until) in _spans)
        {
            float power = 0, delay = 0, longDelay = 0;
            for (var i = from; i < until - 1; i++)
            {
                var kw = _telemetry.Kw[i] * (float)room.RelativeCop(_telemetry.OutdoorC[i]);
                power = Smoothed(power, kw);
                delay = Smoothed(delay, beforeKw - kw);
                longDelay = Smoothed(longDelay, earlierKw - kw);
                earlierKw = beforeKw;
                beforeKw = kw;
                if (i - from >= SettlingSteps)
                {
                    _columns[Power][row] = power;
                    _columns[Delay][row] = delay;
                    _columns[Delay + 1][row++] = longDelay;
                }
            }
        }
    }

    /// <summary>
    /// What white noise of unit variance in the readings adds to the products in a step: those of one impulse, summed.
    /// </summary>
    private static double[,] RoundingProducts()
    {
        var products = new double[Change + 1, Change + 1];
        double[] filtered = new double[Change + 1], massC = new double[MassHours.Length];
        for (var i = 0; i < Telemetry.StepsPerDay; i++)
        {
            double now = i == 1 ? 1 : 0, next = i == 0 ? 1 : 0;
            filtered[Loss] = Memory * filtered[Loss] - now;
            filtered[Change] = Memory * filtered[Change] + next - now;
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
