namespace Hearthflex.Broadcast;

/// <summary>ΔP/p = b₂s / (s² + a₂s + a₁) in discrete time: ΔPₖ = A1 ΔPₖ₋₁ + A2 ΔPₖ₋₂ + B (pₖ − pₖ₋₁).</summary>
internal sealed record PaperEstimator(double A1, double A2, double B)
{
    public bool IsStable() => Math.Abs(A2) < 1 && Math.Abs(A1) < 1 - A2;

    public double Next(double[] earlierKw, double signalChange) => A1 * earlierKw[0] + A2 * earlierKw[1] + B * signalChange;
}
