using Hearthflex.Numerics;
using Hearthflex.Planning;

namespace Hearthflex.Simulation;

/// <summary>How commands reach homes: some are lost, and the rest start and end late.</summary>
internal sealed record Delivery
{
    public static Delivery Perfect { get; } = new() { SuccessRate = 1, LeastDelayMinutes = 0, MostDelayMinutes = 0 };

    /// <summary>The chance that a command is obeyed by a home that responds at all.</summary>
    public double SuccessRate { get; init; } = 0.88;

    /// <summary>The share of homes that never respond.</summary>
    public double NonResponderShare { get; init; }

    public int LeastDelayMinutes { get; init; } = 2;

    public int MostDelayMinutes { get; init; } = 8;

    public bool NeverResponds(int seed, int home) =>
        new SeededRandom(seed, Chance.NonResponders, home).Happens(NonResponderShare);

    /// <summary>
    /// When the home obeys; null if it does not. The luck depends on the home and the command's start alone, so plans
    /// that differ in their releases are compared on equal terms.
    /// </summary>
    public Interval? Obeyed(int seed, int home, Command command)
    {
        var random = new SeededRandom(seed, Chance.Command, home, command.From.ToUnixTimeSeconds());
        var arrives = random.Happens(SuccessRate) && !NeverResponds(seed, home);
        var from = command.From + Duration.FromMinutes(random.Whole(LeastDelayMinutes, MostDelayMinutes));
        var until = command.Until + Duration.FromMinutes(random.Whole(LeastDelayMinutes, MostDelayMinutes));
        return arrives && command.From < command.Until && from < until ? new Interval(from, until) : null;
    }

    public void Check()
    {
        Bounds.Within("success rate", SuccessRate, 0, 1);
        Bounds.Within("share of non-responders", NonResponderShare, 0, 1);
        Bounds.Within("least delay in minutes", LeastDelayMinutes, 0, 120);
        Bounds.Within("greatest delay in minutes", MostDelayMinutes, LeastDelayMinutes, 120);
    }
}
