using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Identification;

namespace Hearthflex.Workflows.Modelling;

/// <param name="ReadingsUntil">The end of the home's readings when it was fitted, in Unix seconds.</param>
internal sealed record StoredModel(HomeModel Model, long? ReadingsUntil);

/// <summary>What the store keeps for a home: one model for each method.</summary>
internal sealed record StoredModels(StoredModel? Auto = null, StoredModel? Paper = null)
{
    public static StoredModels Parse(string? json) =>
        json is null ? new() : JsonSerializer.Deserialize(json, ModelJson.Default.StoredModels)!;

    public string ToJson() => JsonSerializer.Serialize(this, ModelJson.Default.StoredModels);

    public StoredModels With(StoredModel model) =>
        model.Model.Method == IdentificationMethod.Auto ? this with { Auto = model } : this with { Paper = model };

    public StoredModel? Preferring(IdentificationMethod method) => method == IdentificationMethod.Auto ? Auto ?? Paper : Paper ?? Auto;
}

[JsonSourceGenerationOptions(
    UseStringEnumConverter = true,
    IgnoreReadOnlyProperties = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(StoredModels))]
internal sealed partial class ModelJson : JsonSerializerContext;
