using System.Text.Json;
using Hearthflex.Tests.Server;

namespace Hearthflex.Tests.Promises;

public sealed class OpenApiTests
{
    [Fact]
    public async Task Document_IsThatPromised()
    {
        await using var server = await TestServer.Start();
        Pin.Check("openapi.txt", Lines("", await server.Json("GET /openapi/v1.json")).Select(line => line.TrimStart()));
    }

    /// <summary>A line for each value. Prose and the order of lists are no promise.</summary>
    private static IEnumerable<string> Lines(string path, JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject()
            .Where(key => key is not { Name: "description" or "summary", Value.ValueKind: JsonValueKind.String })
            .SelectMany(key => Lines($"{path} {key.Name}", key.Value))
            .DefaultIfEmpty(path),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Lines($"{path}[{NameOf(item)}]", item)).DefaultIfEmpty(path),
        _ => [$"{path} = {json.GetRawText()}"],
    };

    private static string? NameOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty("name", out var name) ? name.GetString() : null;
}
