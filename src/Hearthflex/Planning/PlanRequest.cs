using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>How homes are let go after an event.</summary>
public enum Release
{
    /// <summary>Releases are spread, and spare homes paused, to keep the rebound low and flat.</summary>
    Shaped,

    /// <summary>All at the event's end.</summary>
    Together,

    /// <summary>Müller and Jansen (2018), eq. 29.</summary>
    Staggered,
}

/// <summary>The order in which homes are chosen.</summary>
public enum Selection
{
    /// <summary>The least recently used homes first.</summary>
    Fair,

    /// <summary>By chance, from the seed.</summary>
    Random,
}

/// <summary>What a plan is to deliver, and within which limits.</summary>
/// <param name="Event">The window, and what is assumed of the homes.</param>
public sealed record PlanRequest(ForecastRequest Event)
{
    /// <summary>The mean reduction to deliver, in kW; null for the most that the homes can give.</summary>
    public double? TargetKw { get; init; }

    /// <summary>The limit on the largest five-minute excess after the event, in kW; null for none.</summary>
    public double? MaxReboundKw { get; init; }

    /// <summary>
    /// The probability, 0.5 to 0.999, with which the target is met, and likewise the rebound limit; 0.9 by default.
    /// </summary>
    public double Confidence { get; init; } = 0.9;

    /// <summary>How homes are let go; shaped by default.</summary>
    public Release Release { get; init; }

    /// <summary>
    /// How long the rebound is spread over: eq. 29's ΔT for a staggered release (45 minutes by default), the length of the
    /// rebound block for a shaped one (three times the event's, from one to three hours).
    /// </summary>
    public Duration? ReboundDuration { get; init; }

    /// <summary>The order in which homes are chosen; fair by default.</summary>
    public Selection Selection { get; init; }

    /// <summary>The share of homes, 0 to 0.9, held back for comparison; 0.1 by default.</summary>
    public double ControlShare { get; init; } = 0.1;

    /// <summary>The same seed draws the same homes.</summary>
    public int Seed { get; init; }

    internal void Check()
    {
        Event.CheckedWindow();
        if (Event.Model == ForecastModel.Portfolio)
        {
            throw new InputException(
                $"A plan needs each home's own model to keep it comfortable. Use {Input.Model:auto}, which includes what past events taught.");
        }

        Require(TargetKw is null or (> 0 and < 1e9), $"A target of {TargetKw} kW",
            "Give a reduction above 0 kW, or none for the most.");
        Require(MaxReboundKw is null or (>= 0 and < 1e9), $"A rebound limit of {MaxReboundKw} kW", "Give 0 kW or more.");
        Require(Confidence is >= 0.5 and <= 0.999, $"A confidence of {Confidence}", "Give 0.5 to 0.999, such as 0.9.");
        Require(ControlShare is >= 0 and <= 0.9, $"A control share of {ControlShare}", "Give 0 to 0.9, such as 0.1.");
        Require(ReboundDuration?.TotalMinutes is null or (>= 5 and <= 240), $"A rebound of {ReboundDuration?.TotalMinutes} minutes",
            "Give 5m to 4h.");
    }

    private static void Require(bool holds, string what, string remedy)
    {
        if (!holds)
        {
            throw new InputException($"{what} is out of range. {remedy}");
        }
    }
}
