namespace Hearthflex.Thermal;

/// <summary>How far the air has drifted after each step, for each kW withheld. Being linear, it serves any load.</summary>
internal sealed class DriftCurve(float[] driftKPerKw, double stepHours)
{
    /// <summary>How long the air takes to drift that far once this power is withheld; at most the curve's length.</summary>
    public double Hours(double driftK, double withheldKw)
    {
        var wanted = driftK / withheldKw;
        var found = Array.BinarySearch(driftKPerKw, (float)wanted);
        var after = found < 0 ? ~found : found;
        if (after == 0 || after == driftKPerKw.Length)
        {
            return stepHours * Math.Min(after, driftKPerKw.Length - 1);
        }

        var lastRise = Math.Max(1e-9, driftKPerKw[after] - driftKPerKw[after - 1]);
        return stepHours * (after - (driftKPerKw[after] - wanted) / lastRise);
    }
}
