namespace Hearthflex.Homes;

/// <summary>What sets an appliance's output, and so how it makes up for a pause.</summary>
internal enum Control : byte
{
    /// <summary>A room thermostat, which calls for full output until the room is warm again.</summary>
    Thermostat,

    /// <summary>A modulating heat pump that holds its water at a temperature set by the weather, whatever the rooms do.</summary>
    HeatingCurve,
}
