using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>The power that an appliance switches, which for a heat pump depends on the outdoor temperature.</summary>
/// <param name="Kw">The power at <paramref name="MeanC"/>.</param>
/// <param name="Error">The standard error of that power, as a share of it.</param>
internal sealed record SwitchedPower(double Kw, double KwPerK, double MeanC, double Error)
{
    private const float LeastKw = 0.5f, BinWidth = 0.02f;
    private const int Bins = 240, LeastEdges = 20;
    private static readonly float[] Kernel = [.. Enumerable.Range(-8, 17).Select(bins => MathF.Exp(-bins * bins / 18f))];

    public double At(double temperatureC) => Kw + double.ClampNative(KwPerK * (temperatureC - MeanC), -0.3 * Kw, 0.3 * Kw);

    /// <summary>
    /// The commonest sizes of step, likeliest first, in the hours that <paramref name="weights"/> favours. Steps count by the
    /// root of how long their load lasts, so that neither a kettle's many pulses nor a car's few long ones win.
    /// </summary>
    public static IEnumerable<SwitchedPower> Candidates(Observations data, float[] kw, float[] weights, double? ratedKw)
    {
        var edges = Edges(data, kw, weights);
        var density = new float[Bins + Kernel.Length];
        foreach (var edge in edges)
        {
            density[Kernel.Length / 2 + Math.Min(Bins - 1, (int)(MathF.Log(edge.Kw / LeastKw) / BinWidth))] += edge.Weight;
        }

        double Size(int bin) => LeastKw * Math.Exp((bin + 0.5) * BinWidth);
        double Score(int bin) =>
            TensorPrimitives.Dot(Kernel, density.AsSpan(bin, Kernel.Length))
            * Math.Sqrt(Math.Min(3, Size(bin)))
            * (ratedKw is { } rated && Math.Abs(Math.Log(Size(bin) / rated)) > 0.4 ? 0.2 : 1);

        double[] scores = [.. Enumerable.Range(0, Bins).Select(Score)];
        var least = scores.Max() / 5;
        for (var bin = Array.IndexOf(scores, scores.Max()); scores[bin] > least; bin = Array.IndexOf(scores, scores.Max()))
        {
            scores.AsSpan(Math.Max(0, bin - 14)..Math.Min(Bins, bin + 15)).Clear();
            if (new SwitchedPower(Size(bin), 0, 0, 0).Refit(edges)?.Refit(edges)?.Refit(edges) is { } power)
            {
                yield return power;
            }
        }
    }

    /// <summary>A line through the steps within 15 % of this one.</summary>
    private SwitchedPower? Refit(List<Edge> edges)
    {
        var kept = new Edge[edges.Count];
        var count = 0;
        foreach (var edge in CollectionsMarshal.AsSpan(edges))
        {
            kept[count] = edge;
            count += Math.Abs(edge.Kw / At(edge.TemperatureC) - 1) < 0.15 ? 1 : 0;
        }

        if (count < LeastEdges)
        {
            return null;
        }

        var near = kept.AsSpan(0, count);
        double sumC = 0, sumKw = 0;
        foreach (var edge in near)
        {
            sumC += edge.TemperatureC;
            sumKw += edge.Kw;
        }

        double meanC = (float)(sumC / count), meanKw = (float)(sumKw / count), cross = 0, squares = 0;
        foreach (var edge in near)
        {
            var aboveK = edge.TemperatureC - meanC;
            cross += aboveK * (edge.Kw - meanKw);
            squares += aboveK * aboveK;
        }

        var slope = cross / (squares + 200);
        var levelled = new float[count];
        for (var i = 0; i < count; i++)
        {
            levelled[i] = (float)(near[i].Kw - slope * (near[i].TemperatureC - meanC));
        }

        var spread = (Sample.Quantile(levelled, 0.9) - Sample.Quantile(levelled, 0.1)) / meanKw / (2 * Estimate.Z90);

        // Steps that scatter are cut short or blurred, which more of them does not mend.
        return new SwitchedPower(Sample.Quantile(levelled, 0.5), slope, meanC, 0.01 + spread);
    }

    /// <summary>The local extrema of the two-step difference, as a switch spreads over at most two readings.</summary>
    private static List<Edge> Edges(Observations data, float[] kw, float[] weights)
    {
        var edges = new List<Edge>();
        var longest = 2 * data.StepsPerHour;
        for (var i = 3; i < kw.Length - 1; i++)
        {
            var step = kw[i] - kw[i - 2];
            if (!(Math.Abs(step) > LeastKw))
            {
                continue;
            }

            var sign = Math.Sign(step);
            var hour = i / data.StepsPerHour;
            if (weights[hour] > 0 && sign * step > sign * (kw[i - 1] - kw[i - 3])
                && sign * step >= sign * (kw[i + 1] - kw[i - 1]))
            {
                // Walks from the high side, away from the switch, for as long as the load is there.
                var from = sign > 0 ? i : i - 2;
                var half = (kw[i] + kw[i - 2]) / 2;
                var length = 0;
                while (length < longest && (uint)(from + sign * length) < kw.Length && kw[from + sign * length] > half)
                {
                    length++;
                }

                edges.Add(new Edge(Math.Abs(step), data.Hours[hour].TemperatureC, weights[hour] * MathF.Sqrt(length)));
            }
        }

        return edges;
    }

    private readonly record struct Edge(float Kw, float TemperatureC, float Weight);
}
