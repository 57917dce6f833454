using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Thermal;

/// <summary>Equation 6 of Kara et al. (2014) by ordinary least squares, with the paper's orders 20, 0, 2 and 0.</summary>
internal static class PaperArx
{
    public const double DeadBandK = 5.0 / 9;

    public static Room Fit(Telemetry telemetry, List<(int From, int Until)> stretches)
    {
        int[] steps =
            [.. stretches.SelectMany(part => Enumerable.Range(part.From + Room.MostLags, part.Until - part.From - Room.MostLags - 1))];
        var indoor = telemetry.IndoorC;
        double[] Column(Func<int, double> value) => Array.ConvertAll(steps, i => value(i));
        double[][] columns =
        [
            Column(i => telemetry.OutdoorC[i] - indoor[i]), Column(i => telemetry.SunKwM2[i]), Column(_ => 1),
            .. Enumerable.Range(0, Room.PowerLags).Select(lag => Column(i => telemetry.Kw[i - lag])),
            .. Enumerable.Range(1, Room.MostLags).Select(lag => Column(i => indoor[i - lag] - indoor[i])),
        ];
        var change = Column(i => indoor[i + 1] - indoor[i]);
        var normal = Matrix<double>.Build.Dense(
            columns.Length, columns.Length, (i, j) => i < j ? 0 : TensorPrimitives.Dot<double>(columns[i], columns[j]));

        // The trace of a ridge keeps a column of zeros, such as polar night's sun, from making this singular.
        normal += normal.StrictlyLowerTriangle().Transpose() + Matrix<double>.Build.DenseDiagonal(columns.Length, 1e-6);
        var fit = normal.Solve(Vector<double>.Build.Dense(columns.Length, i => TensorPrimitives.Dot<double>(columns[i], change)))
            .ToArray();
        return new Room(fit[0], fit[3..6], fit[1], [.. Enumerable.Repeat(fit[2], 24)]) { Lags = fit[6..] };
    }
}
