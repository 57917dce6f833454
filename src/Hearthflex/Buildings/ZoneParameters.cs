using Hearthflex.Thermal;

namespace Hearthflex.Buildings;

/// <summary>
/// One zone as five resistances and three capacities: the air, the outer walls and a further mass. The two networks are after
/// Georges et al. (2017), figure 2; their wiring is ours. In model I the mass is a floor on the ground. In model II, after ISO
/// 13790, it is the inner walls, and the fifth resistance is that of windows and doors.
/// </summary>
/// <remarks>In a fitted building, a path that the fit does not have is infinite.</remarks>
internal sealed record ZoneParameters
{
    /// <summary>The largest resistance that a buildings file may give.</summary>
    public const double MostKPerKw = 1e4;

    // Sunshine lands on surfaces, and so does the radiant half of people's and appliances' heat.
    private const double SunToAir = 0.1, GainsToAir = 0.5;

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

    /// <summary>The continuous network of air, wall and mass, whose power is heat into the air.</summary>
    public ThermalNetwork Network()
    {
        // Conductances in kW/K.
        var direct = DirectKwPerK();
        var toWall = 1 / AirToWallKPerKw;
        var toMass = 1 / AirToMassKPerKw;
        var wallOut = 1 / WallToOutdoorKPerKw;
        var ground = 1 / FloorToGroundKPerKw ?? 0;

        // A wall or mass that is not there takes no heat. Its state trails the air, so that there still is a steady state.
        var wallRate = toWall > 0 ? toWall / WallKwhPerK : 1;
        var massRate = toMass > 0 ? toMass / MassKwhPerK : 1;
        var surfacesKwhPerK = (toWall > 0 ? WallKwhPerK : 0) + (toMass > 0 ? MassKwhPerK : 0);
        var sunToAir = surfacesKwhPerK > 0 ? SunToAir : 1;
        var gainsToAir = surfacesKwhPerK > 0 ? GainsToAir : 1;

        // Radiant heat is shared by capacity, so it warms wall and mass equally fast.
        var radiantKPerKwh = surfacesKwhPerK > 0 ? 1 / surfacesKwhPerK : 0;
        var sunOnSurfaces = (1 - sunToAir) * SolarApertureM2 * radiantKPerKwh;
        var gainsOnSurfaces = (1 - gainsToAir) * radiantKPerKwh;
        double[,] a =
        {
            { -(direct + toWall + toMass) / AirKwhPerK, toWall / AirKwhPerK, toMass / AirKwhPerK },
            { wallRate, -wallRate - wallOut / WallKwhPerK, 0 },
            { massRate, 0, -massRate - ground / MassKwhPerK },
        };
        double[,] e =
        {
            { direct / AirKwhPerK, sunToAir * SolarApertureM2 / AirKwhPerK, gainsToAir / AirKwhPerK, 0 },
            { wallOut / WallKwhPerK, sunOnSurfaces, gainsOnSurfaces, 0 },
            { 0, sunOnSurfaces, gainsOnSurfaces, ground / MassKwhPerK },
        };
        return new ThermalNetwork(a, [1 / AirKwhPerK, 0, 0], e);
    }

    /// <summary>The nearest zone that a buildings file can hold, as JSON has no infinity.</summary>
    public ZoneParameters Finite() => this with
    {
        WallToOutdoorKPerKw = Finite(WallToOutdoorKPerKw),
        AirToWallKPerKw = Finite(AirToWallKPerKw),
        AirToMassKPerKw = Finite(AirToMassKPerKw),
        WindowsKPerKw = WindowsKPerKw is { } windows ? Finite(windows) : null,
    };

    private static double Finite(double kPerKw) => double.IsPositiveInfinity(kPerKw) ? MostKPerKw : kPerKw;

    private double DirectKwPerK() => 1 / AirToOutdoorKPerKw + (1 / WindowsKPerKw ?? 0);
}
