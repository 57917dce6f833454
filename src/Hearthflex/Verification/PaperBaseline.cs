namespace Hearthflex.Verification;

/// <summary>Müller and Jansen (2018), section VI-A (arXiv:1806.07670).</summary>
internal static class PaperBaseline
{
    // The paper does not give its spline's stiffness. Ours halves a swing with this period.
    private const double HalvedPeriodHours = 2;

    /// <summary>The control group, scaled by least squares to the treated homes over the 8 hours before.</summary>
    public static double[] ScaledControl(Panel panel, int origin)
    {
        double product = 0, square = 0;
        var control = panel.ControlKw!;
        for (var i = Math.Max(0, origin - panel.BaselineGrid.Lead); i < origin; i++)
        {
            if (!double.IsNaN(control[i] + panel.QuietKw[i]))
            {
                product += control[i] * panel.QuietKw[i];
                square += control[i] * control[i];
            }
        }

        return panel.BaselineGrid.Curve(origin, i => control[i] * product / square);
    }

    public static double[] Curve(Panel panel, int origin) =>
        Smooth(ScaledControl(panel, origin), Math.Pow(HalvedPeriodHours * panel.BaselineGrid.PerDay / 24 / (2 * Math.PI), 4));

    /// <summary>
    /// The cubic smoothing spline's discrete form: least squares with a penalty on second differences. Gaps stay gaps.
    /// </summary>
    public static double[] Smooth(double[] values, double stiffness)
    {
        var count = values.Length;
        var result = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);

        // The upper half of a symmetric matrix with five diagonals.
        var band = Array.ConvertAll(values, value => new[] { double.IsNaN(value) ? 1e-9 : 1, 0, 0 });
        ReadOnlySpan<double> difference = [1, -2, 1];
        for (var i = 0; i + 2 < count; i++)
        {
            for (var a = 0; a < 3; a++)
            {
                for (var b = a; b < 3; b++)
                {
                    band[i + a][b - a] += stiffness * difference[a] * difference[b];
                }
            }
        }

        for (var i = 0; i < count; i++)
        {
            for (var a = 1; a < 3 && i + a < count; a++)
            {
                var factor = band[i][a] / band[i][0];
                result[i + a] -= factor * result[i];
                for (var b = a; b < 3; b++)
                {
                    band[i + a][b - a] -= factor * band[i][b];
                }
            }
        }

        for (var i = count - 1; i >= 0; i--)
        {
            for (var a = 1; a < 3 && i + a < count; a++)
            {
                result[i] -= band[i][a] * result[i + a];
            }

            result[i] /= band[i][0];
        }

        return [.. result.Select((value, i) => double.IsNaN(values[i]) ? double.NaN : value)];
    }
}
