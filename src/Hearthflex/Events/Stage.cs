namespace Hearthflex.Planning;

/// <summary>How far an event has come.</summary>
internal enum Stage
{
    /// <summary>Not approved, whether or not its time has passed.</summary>
    Planned,
    Approved,
    Running,
    Ended,
    Verified,
    Cancelled,

    /// <summary>A release of all homes ended or skipped its commands. It never goes on.</summary>
    Stopped,
}
