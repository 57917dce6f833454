using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <param name="Progress">From 0 to 1.</param>
internal sealed record JobView(
    string Id, string Kind, JobState State, double Progress, DateTimeOffset Created, string? Error = null, object? Result = null)
{
    /// <summary>The error, not yet worded.</summary>
    internal Problem? Failure { get; init; }

    /// <summary>The result, with its warnings not yet worded.</summary>
    internal string? StoredResult { get; init; }

    /// <summary>Null until the job is done, and for a job of another kind.</summary>
    public T? ResultAs<T>(string kind)
        where T : class => Kind == kind && StoredResult is { } json ? JobJson.Read<T>(json) : null;
}
