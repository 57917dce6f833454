using Hearthflex.Homes;

namespace Hearthflex.Planning;

/// <summary>Whether a home's device can be trusted with a command. Plans and the dispatcher ask alike.</summary>
internal static class Reach
{
    /// <returns>Why it cannot; null if it can.</returns>
    public static string? Refusal(Home home, CommandAction action) => home.Device switch
    {
        null => "The home has no device. Give it a protocol and an address.",
        { Problem: { } problem } => problem,
        _ when home.SharesDevice => "Another home has the same device. Give one of them its own, or none.",
        _ when !home.HasTimer && !home.AcceptsNoTimer => "The device cannot end a block by itself, and the home has not accepted that.",
        { IsRelay: true } when action != CommandAction.Block => "The device is a relay, which can only block.",
        _ => null,
    };
}
