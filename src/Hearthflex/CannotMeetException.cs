namespace Hearthflex;

/// <summary>A valid request that the portfolio cannot meet. The message says why, and what it can do instead.</summary>
internal sealed class CannotMeetException(string message) : Exception(message)
{
    /// <summary>The limit that binds, as one word for scripts.</summary>
    public string? Limit { get; init; }

    /// <summary>The largest target that can be met with the rest of the request unchanged.</summary>
    public double? LargestTargetKw { get; init; }

    /// <summary>The lowest rebound limit that can be kept with the rest of the request unchanged.</summary>
    public double? LowestReboundKw { get; init; }
}
