using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Identification;

internal enum IdentificationMethod
{
    Auto,
    Paper,
}

internal enum HomeStatus
{
    Identified,
    NoFlexibleLoad,
    InsufficientData,
}

/// <summary>What a home's meter says about its heating and cooling.</summary>
/// <param name="Reason">Why the home was rejected or, if it was identified, how: in plain words.</param>
/// <param name="Zone">The time zone that the model's hours of day are in.</param>
internal sealed record HomeModel(string Home, IdentificationMethod Method, HomeStatus Status, string Reason, string Zone)
{
    /// <summary>What the appliance draws while it runs.</summary>
    public Estimate? RunningKw { get; init; }

    public FitQuality? Quality { get; init; }

    /// <summary>The model, where <see cref="Method"/> is auto and the home was identified.</summary>
    public LoadModel? Load { get; init; }

    /// <summary>The model, where <see cref="Method"/> is paper and the home was identified.</summary>
    public PaperModel? Paper { get; init; }

    /// <summary>How the appliance works under these conditions; idle for a home that was not identified.</summary>
    public Operation At(in Conditions conditions) => Load?.At(conditions) ?? Paper?.At(conditions.TemperatureC) ?? default;
}
