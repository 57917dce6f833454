using Hearthflex.Planning;

namespace Hearthflex.Simulation;

/// <summary>How commands reach homes: some are lost, and the rest start and end late.</summary>
internal sealed record Delivery
{
    public static Delivery Perfect { get; } = new() { SuccessRate = 1, LeastDelayMinutes = 0, MostDelayMinutes = 0 };

    /// <summary>The chance that a command is obeyed by a home that is not deaf.</summary>
    public double SuccessRate { get; init; } = 0.88;

    /// <summary>The share of homes that never respond.</summary>
    public double DeafShare { get; init; }

    public int LeastDelayMinutes { get; init; } = 2;

    public int MostDelayMinutes { get; init; } = 8;

    public bool IsDeaf(int seed, int home) => new Dice(seed, Chance.Deafness, home).Happens(DeafShare);

    /// <summary>
    /// When the home obeys; null if it does not. The luck depends on the home and the command's start alone, so plans
    /// that differ in their releases are compared on equal terms.
    /// </summary>
    public Interval? Obeyed(int seed, int home, Command command)
    {
        var dice = new Dice(seed, Chance.Command, home, command.From.ToUnixTimeSeconds());
        var arrives = dice.Happens(SuccessRate) && !IsDeaf(seed, home);
        var from = command.From + Duration.FromMinutes(dice.Whole(LeastDelayMinutes, MostDelayMinutes));
        var until = command.Until + Duration.FromMinutes(dice.Whole(LeastDelayMinutes, MostDelayMinutes));
        return arrives && command.From < command.Until && from < until ? new Interval(from, until) : null;
    }

    public void Check()
    {
        Require.Within("success rate", SuccessRate, 0, 1);
        Require.Within("share of deaf homes", DeafShare, 0, 1);
        Require.Within("least delay in minutes", LeastDelayMinutes, 0, 120);
        Require.Within("greatest delay in minutes", MostDelayMinutes, LeastDelayMinutes, 120);
    }
}
