namespace Hearthflex.Buildings;

/// <summary>
/// A variable-speed air-to-water heat pump by the ConsoClim model, as in Georges et al. (2017), eq. 5–6. The paper gives no
/// coefficients; these defaults are ours. The backup heater runs only on top of the compressor's full output.
/// </summary>
internal sealed record HeatPump
{
    private const double RatedOutdoorC = 7, RatedSupplyC = 35, Kelvin = 273.15, KneeShare = 0.3;

    /// <summary>Qⁿ, at 7 °C outdoors and 35 °C supply.</summary>
    public required double RatedHeatKw { get; init; }

    public double RatedCop { get; init; } = 4.2;

    /// <summary>The water's temperature for heating the rooms.</summary>
    public double SupplyC { get; init; } = 45;

    public double BackupKw { get; init; }

    /// <summary>d₀ to d₂ of eq. 5a.</summary>
    public IReadOnlyList<double> Output { get; init; } = [1, 0.025, -0.005];

    /// <summary>c₀ to c₂ of eq. 5c.</summary>
    public IReadOnlyList<double> Efficiency { get; init; } = [1, -8, 20];

    /// <summary>f₁ of eq. 6a: at low load, the power for each kW of heat over that at full load.</summary>
    public double PartLoadFactor { get; init; } = 0.8;

    public PartLoadCurve Curve(double outdoorC, double supplyC)
    {
        var relativeOutput = Output[0] + Output[1] * (outdoorC - RatedOutdoorC) + Output[2] * (supplyC - RatedSupplyC);
        var fullHeatKw = Math.Max(0.1, relativeOutput) * RatedHeatKw;
        var lift = (outdoorC + Kelvin) / (supplyC + Kelvin) - (RatedOutdoorC + Kelvin) / (RatedSupplyC + Kelvin);

        // The fit is not made for the extremes, where it would promise less than a heater gives, or more than any machine.
        var kwPerKwOfHeat = (Efficiency[0] + Efficiency[1] * lift + Efficiency[2] * lift * lift) / RatedCop;
        var fullKw = fullHeatKw * Math.Clamp(kwPerKwOfHeat, 0.1, 1);
        return new PartLoadCurve(
            new(KneeShare * fullHeatKw, KneeShare * PartLoadFactor * fullKw), new(fullHeatKw, fullKw), BackupKw);
    }
}
