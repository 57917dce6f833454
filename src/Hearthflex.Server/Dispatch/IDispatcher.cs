using Hearthflex.Server.Nodes;

namespace Hearthflex.Server.Dispatch;

/// <summary>Carries out the orders that are this server's: all of them, or those of its shards.</summary>
internal interface IDispatcher
{
    /// <summary>Why the store could not be used in the last tick; null if it could. Meanwhile nothing new starts.</summary>
    string? StoreFault { get; }

    /// <summary>How many homes are under a command.</summary>
    int Running { get; }

    /// <summary>The homes whose devices should be off, and have not said so for a minute.</summary>
    IReadOnlyList<string> Unreleased { get; }

    /// <summary>Releases every home and skips every waiting order, at the next tick. Any thread may call it.</summary>
    void ReleaseAll();

    /// <summary>Ends the orders that this stops, at the next tick. Any thread may call it.</summary>
    void End(Stop stop);

    /// <summary>Has the next tick read the homes again, as after an opt-out. Any thread may call it.</summary>
    void HomesChanged();

    /// <summary>Call it every second or so, from one thread.</summary>
    void Tick();
}
