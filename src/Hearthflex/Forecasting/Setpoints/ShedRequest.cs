using Hearthflex.Planning;

namespace Hearthflex.Forecasting.Setpoints;

/// <summary>What if every thermostat is moved for this window?</summary>
/// <param name="ChangeK">How far, as a positive number: warmer for a home that cools, cooler for one that heats.</param>
internal sealed record ShedRequest(Interval Window, double ChangeK)
{
    /// <summary>How far setpoints move the other way beforehand, to pre-cool or pre-heat; 0 for not at all.</summary>
    public double PrepareK { get; init; }

    public Duration PrepareFor { get; init; } = Duration.FromHours(1);

    public Obedience Obedience { get; init; } = Obedience.Default;

    public int Seed { get; init; }

    public Instant FirstCommand => PrepareK > 0 ? Window.Start - PrepareFor : Window.Start;

    public void Check()
    {
        new ForecastRequest(Window).CheckedWindow();
        if (ChangeK is not (> 0 and <= Command.MostChangeK) || PrepareK is not (>= 0 and <= Command.MostChangeK))
        {
            var wrongK = PrepareK is >= 0 and <= Command.MostChangeK ? ChangeK : PrepareK;
            throw new InputException(
                $"A setpoint change of {wrongK:0.##} K is out of range. "
                + $"Give its size, above 0 and up to {Command.MostChangeK} K: "
                + "its sign follows from whether a home heats or cools.");
        }

        if (PrepareFor.TotalHours is not (> 0 and <= 12))
        {
            throw new InputException($"Preparing for {PrepareFor.TotalMinutes} minutes is out of range. Give up to 12h.");
        }
    }
}
