using Hearthflex.Homes;

namespace Hearthflex.Forecasting;

internal enum ForecastModel
{
    Auto,
    Paper,
}

/// <summary>What if these homes are all told to stop at the window's start, and released together at its end?</summary>
internal sealed record ForecastRequest(Interval Window)
{
    public ForecastModel Model { get; init; }

    /// <summary>Replaces every home's own level.</summary>
    public Flexibility? Flexibility { get; init; }

    public Obedience Obedience { get; init; } = Obedience.Default;
}
