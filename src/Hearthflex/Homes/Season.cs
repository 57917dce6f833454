namespace Hearthflex.Identification;

/// <summary>Which way an appliance moves the temperature of the rooms.</summary>
public enum Season
{
    /// <summary>It warms them.</summary>
    Heating,

    /// <summary>It cools them.</summary>
    Cooling,
}
