using System.Text.Json;
using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <param name="Progress">From 0 to 1.</param>
internal sealed record JobView(
    string Id, string Kind, JobState State, double Progress, DateTimeOffset Created, string? Error = null, object? Result = null)
{
    /// <summary>Null until the job is done, and for a job of another kind.</summary>
    public T? ResultAs<T>(string kind)
        where T : class => Kind == kind && Result is JsonElement json ? json.Deserialize<T>(JobJson.Options) : null;
}
