using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Buildings;

/// <summary>
/// One zone as five resistances and three capacities: the air, the outer walls and a further mass. The two networks are after
/// Georges et al., figure 2; their wiring is ours. In model I the mass is a floor on the ground. In model II, after ISO 13790, it is
/// the inner walls, and the fifth resistance is that of windows and doors.
/// </summary>
internal sealed record Envelope
{
    public required double AirKwhPerK { get; init; }

    public required double WallKwhPerK { get; init; }

    public required double MassKwhPerK { get; init; }

    public required double AirToOutdoorKPerKw { get; init; }

    public required double AirToWallKPerKw { get; init; }

    public required double WallToOutdoorKPerKw { get; init; }

    public required double AirToMassKPerKw { get; init; }

    /// <summary>Given for model I alone.</summary>
    public double? FloorToGroundKPerKw { get; init; }

    /// <summary>Given for model II alone.</summary>
    public double? WindowsKPerKw { get; init; }

    /// <summary>The sun that enters, over the irradiance on a horizontal square metre.</summary>
    public double SolarApertureM2 { get; init; }

    /// <summary>The steady heat loss, the ground taken to be as cold as the air.</summary>
    public double LossKwPerK() =>
        DirectKwPerK() + 1 / (AirToWallKPerKw + WallToOutdoorKPerKw) + (1 / (AirToMassKPerKw + FloorToGroundKPerKw) ?? 0);

    /// <summary>The heat that reaches each node from outside it, as if all nodes were at 0 °C.</summary>
    public double[] InputsKw(double outdoorC, double groundC, double sunKwM2, double gainsKw)
    {
        // Sunshine lands on surfaces, and so does the radiant half of people's and appliances' heat.
        var sunKw = SolarApertureM2 * sunKwM2;
        var (airKw, radiantKw) = (0.1 * sunKw + 0.5 * gainsKw, 0.9 * sunKw + 0.5 * gainsKw);
        var wallShare = WallKwhPerK / (WallKwhPerK + MassKwhPerK);
        return
        [
            airKw + outdoorC * DirectKwPerK(),
            wallShare * radiantKw + outdoorC / WallToOutdoorKPerKw,
            (1 - wallShare) * radiantKw + (groundC / FloorToGroundKPerKw ?? 0),
        ];
    }

    /// <summary>The heat that leaves each node for each kelvin of each node.</summary>
    public Matrix<double> ConductancesKwPerK()
    {
        double wall = 1 / AirToWallKPerKw, mass = 1 / AirToMassKPerKw;
        return Matrix<double>.Build.DenseOfArray(new[,]
        {
            { DirectKwPerK() + wall + mass, -wall, -mass },
            { -wall, wall + 1 / WallToOutdoorKPerKw, 0 },
            { -mass, 0, mass + (1 / FloorToGroundKPerKw ?? 0) },
        });
    }

    /// <summary>The exact step for constant inputs: x′ = Keep · x + Gain · inputs.</summary>
    public (Matrix<double> Keep, Matrix<double> Gain) Discretise(double hours)
    {
        // Scaling by the roots of the capacities makes the system symmetric, so its eigenvectors are real and orthogonal.
        var root = Matrix<double>.Build.DenseOfDiagonalArray([Math.Sqrt(AirKwhPerK), Math.Sqrt(WallKwhPerK), Math.Sqrt(MassKwhPerK)]);
        var conductances = ConductancesKwPerK();
        var modes = (root.Inverse() * conductances * root.Inverse()).Evd(Symmetricity.Symmetric);
        var decay = Matrix<double>.Build.DenseOfDiagonalArray([.. modes.EigenValues.Select(rate => Math.Exp(-rate.Real * hours))]);
        var keep = root.Inverse() * modes.EigenVectors * decay * modes.EigenVectors.Transpose() * root;
        return (keep, (Matrix<double>.Build.DenseIdentity(3) - keep) * conductances.Inverse());
    }

    private double DirectKwPerK() => 1 / AirToOutdoorKPerKw + (1 / WindowsKPerKw ?? 0);
}
