using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using NodaTime.Text;

namespace Hearthflex;

/// <summary>
/// A problem as it is stored. Plain text is a JSON string, as the releases wrote every warning. Anything else is
/// <c>{"problem": ["Give ", {"input": "Zone"}, "."], "code": "NeedsZone"}</c>.
/// </summary>
internal sealed class ProblemJson : JsonConverter<Problem>
{
    private const string PartsKey = "problem";

    /// <summary>For a column of text, in which plain text has no quotes.</summary>
    public static string ToColumn(Problem problem) => IsPlain(problem) ? problem.ToString() : ToNode(problem).ToJsonString();

    public static Problem FromColumn(string text) =>
        text.StartsWith($"{{\"{PartsKey}\":[", StringComparison.Ordinal) ? FromNode(JsonNode.Parse(text)!) : text;

    public static bool IsProblem(JsonNode? node) => node is JsonObject fields && fields[PartsKey] is JsonArray;

    public static Problem FromNode(JsonNode node) => node is JsonValue
        ? (string)node!
        : new Problem(
            node["code"] is { } code ? Enum.Parse<ProblemCode>((string)code!) : null,
            node[PartsKey]!.AsArray().Select(part => ReadPart(part!)));

    public override Problem Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        FromNode(JsonNode.Parse(ref reader)!);

    public override void Write(Utf8JsonWriter writer, Problem value, JsonSerializerOptions options) =>
        ToNode(value).WriteTo(writer);

    private static bool IsPlain(Problem problem) => problem is { Code: null, Parts: [] or [string] };

    private static JsonNode ToNode(Problem problem)
    {
        if (IsPlain(problem))
        {
            return JsonValue.Create(problem.ToString());
        }

        return new JsonObject
        {
            [PartsKey] = new JsonArray([.. problem.Parts.Select(WritePart)]),
            ["code"] = problem.Code?.ToString(),
        };
    }

    private static JsonNode WritePart(object part) => part switch
    {
        Instant time => new JsonObject { ["time"] = InstantPattern.ExtendedIso.Format(time) },
        Term term => new JsonObject { [term.Name is Input ? "input" : "remedy"] = term.Name.ToString(), ["value"] = term.Value },
        _ => JsonValue.Create((string)part),
    };

    private static object ReadPart(JsonNode part) => part switch
    {
        JsonValue => (string)part!,
        _ when part["time"] is { } time => InstantPattern.ExtendedIso.Parse((string)time!).Value,
        _ when part["input"] is { } input => new Term(Enum.Parse<Input>((string)input!), (string?)part["value"]),
        _ => new Term(Enum.Parse<Remedy>((string)part["remedy"]!), (string?)part["value"]),
    };
}
