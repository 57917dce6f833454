using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Buildings;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats;

/// <summary>Buildings as JSON: <c>{"buildings": [...]}</c>.</summary>
internal static class BuildingsFile
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>One building a line, as its daily lists would otherwise fill hundreds.</summary>
    public static string Write(IEnumerable<Building> buildings)
    {
        var lines = buildings.Select(
            building => JsonSerializer.Serialize(building with { Envelope = building.Envelope.Finite() }, Options));
        return $"{{\"buildings\": [\n{string.Join(",\n", lines)}\n]}}\n";
    }

    public static IReadOnlyList<Building> Read(string path)
    {
        using var file = new TextFile(path);
        try
        {
            var buildings = JsonSerializer.Deserialize<Content>(file.Reader.ReadToEnd(), Options)?.Buildings;
            if (buildings is not { Count: > 0 } || buildings.Contains(null!))
            {
                throw new InputException($"it has no buildings, or an empty one. {Remedy.SimulateBuildings} writes an example.");
            }

            buildings.ForEach(BuildingCheck.Check);
            return buildings.CountBy(building => building.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice
                ? throw new InputException($"two buildings are named '{twice}'. Give each its own id.")
                : buildings;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {error.LineNumber + 1}: {error.Path} is missing something, misspelt or not valid JSON. "
                + $"{Remedy.SimulateBuildings} writes an example. ({error.Message.Split(" Path:")[0]})",
                error);
        }
        catch (Exception error) when (error is InputException or System.Text.DecoderFallbackException or InvalidDataException)
        {
            throw new InputException($"{path}: {Problem.Of(error)}", error);
        }
    }

    private sealed record Content(List<Building> Buildings);
}
