using Hearthflex.Homes;

namespace Hearthflex.Planning;

/// <summary>Whether a home's device can be trusted with a command. Plans and the dispatcher ask alike.</summary>
internal static class Reach
{
    /// <returns>Why it cannot; null if it can.</returns>
    public static OrderReason? Refusal(Home home, CommandAction action) => home.Device switch
    {
        null => OrderReason.NoDevice,
        { Problem: not null } => OrderReason.BadDevice,
        _ when home.SharesDevice => OrderReason.SharedDevice,
        _ when !home.HasTimer && !home.AcceptsNoTimer => OrderReason.NeedsTimer,
        { IsRelay: true } when action != CommandAction.Block => OrderReason.RelayOnlyBlocks,
        _ => null,
    };
}
