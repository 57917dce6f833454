using Hearthflex.Homes;

namespace Hearthflex.Forecasting;

internal enum ForecastModel
{
    Auto,
    Paper,

    /// <summary>The top-down model of past events, which needs no model of any home.</summary>
    Portfolio,
}

/// <summary>What if these homes are all told to stop at the window's start, and released together at its end?</summary>
internal sealed record ForecastRequest(Interval Window)
{
    public ForecastModel Model { get; init; }

    /// <summary>Replaces every home's own level.</summary>
    public Flexibility? Flexibility { get; init; }

    public Obedience Obedience { get; init; } = Obedience.Default;

    public Interval CheckedWindow() => Window.Duration >= Duration.FromMinutes(5) && Window.Duration <= Duration.FromHours(24)
        ? Window
        : throw new InputException(
            $"An event of {Window.Duration.TotalMinutes} minutes is out of range. Give a --duration of 5m to 24h.");
}
