using System.Text.Json;
using System.Text.Json.Serialization;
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

/// <summary>How requests and results are stored: with the API's names, so that a result is served as it stands.</summary>
internal static class JobJson
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static string Write(object value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;
}
