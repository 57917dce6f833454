using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Microsoft.AspNetCore.WebUtilities;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Hearthflex.Tests.Server.OpenAdr;

internal sealed record SeenRequest(string Method, string Path, string Query, string? ContentType, string Body);

/// <summary>
/// Checks requests against the OpenADR Alliance's own files, with a JSON Schema library that the product does not use.
/// </summary>
internal sealed class Specification(string folder)
{
    public const string Folder = "../specs/openadr3/3.1.0";

    private static readonly EvaluationOptions Strict = new() { RequireFormatValidation = true };

    private readonly JsonNode _api = Load(Path.Combine(folder, "openadr3.yaml"));
    private readonly JsonNode _payloads =
        Load(Path.Combine(folder, "enumerations", "report-payloads.schema.yaml"))["definitions"]!;

    public static Specification? IfPresent { get; } =
        Environment.GetEnvironmentVariable("HEARTHFLEX_DATASETS") is { Length: > 0 } root
            && Directory.Exists(Path.Combine(root, Folder))
            ? new Specification(Path.Combine(root, Folder))
            : null;

    public bool Allows(SeenRequest request)
    {
        var operation = _api["paths"]!.AsObject()
            .FirstOrDefault(path => Regex.IsMatch(request.Path, $"^{Regex.Replace(path.Key, "{.*?}", "[a-zA-Z0-9_-]+")}$"))
            .Value?[request.Method.ToLowerInvariant()];
        return operation is not null
            && QueryHelpers.ParseQuery(request.Query).All(each => AllowsParameter(operation, each.Key, each.Value.ToString()))
            && (operation["requestBody"] is { } body ? AllowsBody(body, request) : request.Body == "");
    }

    private static JsonNode Load(string file)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(file)));
        return Convert(yaml.Documents[0].RootNode)!;
    }

    // OpenAPI 3.0 writes exclusiveMaximum in an older way than the library reads. Only an error's status has one, and no request.
    private static JsonNode? Convert(YamlNode node) => node switch
    {
        YamlMappingNode map => new JsonObject(map.Children.Where(each => $"{each.Key}" is not ("$id" or "exclusiveMaximum"))
            .Select(each => KeyValuePair.Create($"{each.Key}", Convert(each.Value)))),
        YamlSequenceNode list => new JsonArray([.. list.Children.Select(Convert)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: { } text } when Regex.IsMatch(
            text, @"^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?)$") =>
            JsonNode.Parse(text),
        _ => JsonValue.Create(((YamlScalarNode)node).Value),
    };

    private bool AllowsParameter(JsonNode operation, string name, string text) =>
        operation["parameters"]?.AsArray().FirstOrDefault(parameter => $"{parameter!["name"]}" == name)?["schema"] is { } schema
        && Fits(schema, $"{schema["type"]}" switch
        {
            "integer" or "boolean" => JsonNode.Parse(text),
            "array" => new JsonArray(JsonValue.Create(text)),
            _ => JsonValue.Create(text),
        });

    private bool AllowsBody(JsonNode described, SeenRequest request)
    {
        var type = request.ContentType?.Split(';')[0] ?? "";
        var body = type == "application/json"
            ? JsonNode.Parse(request.Body)!
            : new JsonObject(
                QueryHelpers.ParseQuery(request.Body).Select(each => KeyValuePair.Create(each.Key, (JsonNode?)$"{each.Value}")));
        return described["content"]![type]?["schema"] is { } schema && Fits(schema, body)
            && (body["resources"]?.AsArray() ?? []).SelectMany(resource => resource!["intervals"]!.AsArray())
                .SelectMany(interval => interval!["payloads"]!.AsArray())
                .All(payload => _payloads[$"{payload!["type"]}"] is { } values && Fits(values, payload["values"]));
    }

    private bool Fits(JsonNode schema, JsonNode? value)
    {
        lock (Strict)
        {
            var definitions = _api["components"]!["schemas"]!.DeepClone();
            var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = definitions };
            var text = whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal);
            return JsonSchema.FromText(text).Evaluate(value, Strict).IsValid;
        }
    }
}
