using System.Text.Json.Serialization;

namespace Hearthflex.Forecasting;

/// <summary>How many homes take part, and why the others do not.</summary>
public sealed record HomeCounts
{
    [JsonConstructor]
    internal HomeCounts(int included, int overLimit, int unavailable, int notIdentified, int extrapolated, int thermal = 0)
    {
        Included = included;
        OverLimit = overLimit;
        Unavailable = unavailable;
        NotIdentified = notIdentified;
        Extrapolated = extrapolated;
        Thermal = thermal;
    }

    /// <summary>Homes that take part.</summary>
    public int Included { get; internal init; }

    /// <summary>Homes whose comfort, contract or standing locks allow no block this long.</summary>
    public int OverLimit { get; internal init; }

    /// <summary>Homes that opted out, are not enrolled or are in their quiet hours.</summary>
    public int Unavailable { get; internal init; }

    /// <summary>Homes without a model.</summary>
    public int NotIdentified { get; internal init; }

    /// <summary>Homes that take part at a temperature outside the range their fit has seen.</summary>
    public int Extrapolated { get; internal init; }

    /// <summary>Homes that take part with a thermal model; the others have their meter's.</summary>
    public int Thermal { get; internal init; }
}
