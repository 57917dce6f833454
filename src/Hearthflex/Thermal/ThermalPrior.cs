namespace Hearthflex.Thermal;

/// <summary>The time constants assumed of a home whose indoor temperature was never seen. Stated, not measured.</summary>
internal static class ThermalPrior
{
    /// <summary>
    /// A light, leaky house, which loses a kelvin in 36 minutes at 20 K below the rooms. For a home without cycles.
    /// </summary>
    public const double CautiousHours = 12;

    /// <summary>An ordinary house, which loses that kelvin in an hour. A meter's cycles are believed up to this.</summary>
    public const double MiddlingHours = 20;

    /// <summary>What sun and people add to the burden on a hot day.</summary>
    public const double SummerGainsK = 8;

    /// <summary>For a loss of 1 kW/K, so that the power withheld is the gap between indoors and outdoors in kelvin.</summary>
    public static ThermalNetwork Cautious { get; } = ThermalNetwork.OneNode(1, CautiousHours);
}
