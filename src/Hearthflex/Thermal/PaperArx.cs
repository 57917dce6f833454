using Hearthflex.Numerics;

namespace Hearthflex.Thermal;

/// <summary>
/// Kara et al. (2014), eq. 6 (doi:10.1145/2674061.2674082), by ordinary least squares, with the paper's orders 20, 0, 2 and 0.
/// </summary>
internal static class PaperArx
{
    public const double DeadBandK = 5.0 / 9;

    public static ZoneCoefficients Fit(Telemetry telemetry, List<(int From, int Until)> spans)
    {
        const int Lags = ZoneCoefficients.MostLags;
        int[] steps = [.. spans.SelectMany(span => Enumerable.Range(span.From + Lags, span.Until - span.From - Lags - 1))];
        var indoor = telemetry.IndoorC;
        double[] Column(Func<int, double> value) => Array.ConvertAll(steps, i => value(i));
        double[][] columns =
        [
            Column(i => telemetry.OutdoorC[i] - indoor[i]), Column(i => telemetry.SunKwM2[i]), Column(_ => 1),
            .. Enumerable.Range(0, ZoneCoefficients.PowerLags).Select(lag => Column(i => telemetry.Kw[i - lag])),
            .. Enumerable.Range(1, ZoneCoefficients.MostLags).Select(lag => Column(i => indoor[i - lag] - indoor[i])),
        ];
        var change = Column(i => indoor[i + 1] - indoor[i]);

        // The trace of a ridge keeps a column of zeros, such as polar night's sun, from making this singular.
        var fit = new LeastSquares(columns, change, penalty: _ => 1e-6).Coefficients;
        return new ZoneCoefficients(fit[0], fit[3..6], fit[1], [.. Enumerable.Repeat(fit[2], 24)]) { Lags = fit[6..] };
    }
}
