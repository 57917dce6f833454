using System.Text.Json;
using System.Text.Json.Serialization;

namespace Hearthflex.Server.OpenAdr;

/// <summary>How OpenADR 3.1's objects are written.</summary>
internal static class VtnJson
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };
}
