using Hearthflex.Homes;

namespace Hearthflex.Forecasting;

/// <summary>How a forecast is made.</summary>
public enum ForecastModel
{
    /// <summary>From the best model of each home.</summary>
    Auto,

    /// <summary>Müller and Jansen (2018), eq. 21–28, as published.</summary>
    Paper,

    /// <summary>
    /// The top-down model of past events, which needs no model of any home. It needs a store, so only the tool offers it.
    /// </summary>
    Portfolio,
}

/// <summary>What if these homes are all told to stop at the window's start, and released together at its end?</summary>
/// <param name="Window">The event: 5 minutes to 24 hours.</param>
public sealed record ForecastRequest(Interval Window)
{
    /// <summary>How the forecast is made.</summary>
    public ForecastModel Model { get; init; }

    /// <summary>Replaces every home's own level.</summary>
    public Flexibility? Flexibility { get; init; }

    /// <summary>How homes follow commands.</summary>
    public Obedience Obedience { get; init; } = Obedience.Default;

    /// <summary>
    /// A drift of 10 K is nobody's comfort: it asks what the load would do. Homes then count whatever room their locks leave.
    /// </summary>
    internal bool IsWhatIf => Flexibility?.DriftK >= 10;

    internal Interval CheckedWindow()
    {
        if (Window.Duration < Duration.FromMinutes(5) || Window.Duration > Duration.FromHours(24))
        {
            throw new InputException(
                $"An event of {Window.Duration.TotalMinutes} minutes is out of range. Give a {Input.Duration} of 5m to 24h.");
        }

        return Window;
    }
}
