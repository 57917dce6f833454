namespace Hearthflex.Planning;

internal enum CommandAction
{
    /// <summary>Keep the appliance off.</summary>
    Block,

    /// <summary>Ask the home to consume more.</summary>
    Boost,
}

/// <summary>What one home is told to do, and when.</summary>
internal sealed record Command(string Home, CommandAction Action, Instant From, Instant Until);
