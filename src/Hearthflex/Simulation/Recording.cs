namespace Hearthflex.Simulation;

/// <summary>What to record of a run.</summary>
public sealed record Recording
{
    /// <summary>The meter's interval: whole minutes from 1 to 60.</summary>
    public Duration Step { get; init; } = Duration.FromMinutes(15);

    /// <summary>The part of the run to keep; null is all of it.</summary>
    public Interval? Window { get; init; }

    /// <summary>The chance that a gap begins in a meter's readings on any day.</summary>
    public double GapsPerDay { get; init; } = 0.02;

    /// <summary>Whether to keep <see cref="HomeHistory.Truth"/>, which takes four times the memory of the meter.</summary>
    public bool Truth { get; init; }

    internal void Check()
    {
        if (Step.TotalMinutes is < 1 or > 60 || !double.IsInteger(Step.TotalMinutes))
        {
            throw new InputException(
                $"A meter interval of {Step.TotalMinutes} minutes is not simulated. Give 1 to 60 whole minutes.");
        }

        Bounds.Within("chance of a meter gap", GapsPerDay, 0, 1);
    }
}
