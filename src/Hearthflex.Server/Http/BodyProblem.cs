using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Options;

namespace Hearthflex.Server.Http;

/// <summary>Says what is wrong with a JSON body by its keys, where the framework would name C# types.</summary>
internal static partial class BodyProblem
{
    /// <returns>Null if the fault is not in a JSON body.</returns>
    public static string? Of(HttpContext context, Exception fault)
    {
        if (fault is not BadHttpRequestException { StatusCode: 400 }
            || context.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>() is not { RequestType: { } type } accepts
            || !accepts.ContentTypes.Contains("application/json"))
        {
            return null;
        }

        var body = context.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions.GetTypeInfo(type);
        return fault.InnerException switch
        {
            // The reader's own fault is inside that of the serializer.
            JsonException { InnerException: JsonException } syntax =>
                $"The body is not valid JSON, on line {syntax.LineNumber + 1}"
                + $"{(syntax.Path is ['$', '.', .. var key] ? $" at {key}" : "")}. Give {Expected(body)}.",
            JsonException json => OfValue(body, json),

            // The framework tells a missing body from a missing query value only by its words.
            null when fault.Message.Contains("body", StringComparison.Ordinal) => $"The body is empty. Give {Expected(body)}.",
            _ => null,
        };
    }

    private static string OfValue(JsonTypeInfo value, JsonException json)
    {
        var path = json.Path ?? "$";
        var name = path == "$" ? "The body" : path.TrimStart('$', '.');
        foreach (var key in Steps().Matches(path).Select(step => step.Groups["key"].Value))
        {
            var type = value.ElementType is { } element && value.Kind != JsonTypeInfoKind.None
                ? element
                : value.Properties.FirstOrDefault(
                    known => known.Name.Equals(key, StringComparison.OrdinalIgnoreCase))?.PropertyType;
            if (type is null)
            {
                return $"The key {name} is not known. Give {Expected(value)}.";
            }

            value = value.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        }

        var lacking = Keys(value, required: true).FindAll(key => json.Message.Contains($"'{key}'", StringComparison.Ordinal));
        return $"{name} {(lacking.Count > 0 ? $"lacks {string.Join(" and ", lacking)}" : "has the wrong kind of value")}. "
            + $"Give {Expected(value)}.";
    }

    private static string Expected(JsonTypeInfo value) => value switch
    {
        { Kind: JsonTypeInfoKind.Object } =>
            $"an object with {Members(Keys(value, required: true), Keys(value, required: false))}",
        { Kind: JsonTypeInfoKind.Enumerable } => "a list",
        { Kind: JsonTypeInfoKind.Dictionary } => "an object",
        { Type.IsEnum: true } =>
            $"one of {string.Join(", ", Enum.GetNames(value.Type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName))}",
        _ => Type.GetTypeCode(value.Type) switch
        {
            TypeCode.Boolean => "true or false",
            TypeCode.Single or TypeCode.Double => "a number",
            TypeCode.Int32 or TypeCode.Int64 or TypeCode.UInt64 => "a whole number",
            _ => "text in quotes",
        },
    };

    private static string Members(List<string> required, List<string> optional) =>
        string.Join(", ", optional.Count == 0 ? required : [.. required, $"any of {string.Join(", ", optional)}"]);

    private static List<string> Keys(JsonTypeInfo value, bool required) =>
    [
        .. value.Properties.Where(
            key => key.IsRequired == required && (key.Set is not null || key.AssociatedParameter is not null))
            .Select(key => key.Name),
    ];

    [GeneratedRegex(@"\.(?<key>[^.\[]*)|\['(?<key>.*?)'\]|\[\d+\]")]
    private static partial Regex Steps();
}
