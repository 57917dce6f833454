using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hearthflex.Storage;

/// <summary>Gives a home another name in a stored document. Whatever only happens to read like its id is left alone.</summary>
internal sealed class HomeRenaming(string home, string alias)
{
    /// <summary>The id as it stands within a JSON string.</summary>
    public string AsWritten { get; } = JsonSerializer.Serialize(home)[1..^1];

    /// <returns>Null if the document does not name the home.</returns>
    public string? Apply(string json)
    {
        var document = JsonNode.Parse(json);
        return Rename(document, property: null) ? document!.ToJsonString() : null;
    }

    private bool Rename(JsonNode? node, string? property)
    {
        var isChanged = false;
        switch (node)
        {
            case JsonObject members:
                foreach (var (name, value) in members.ToList())
                {
                    isChanged |= Rename(value, name);
                }

                break;
            case JsonArray items:
                for (var i = 0; i < items.Count; i++)
                {
                    isChanged |= Rename(items[i], property);
                }

                break;
            case JsonValue value when value.TryGetValue(out string? text) && Renamed(text, property) is var renamed
                && renamed != text:
                value.ReplaceWith(renamed);
                return true;
        }

        return isChanged;
    }

    /// <param name="property">That of the text or of its list; null in a document that is a list of homes.</param>
    private string Renamed(string text, string? property)
    {
        if (property is "Warnings" or "problem")
        {
            // A warning lists homes as in "left out: a, b and 3 more."
            return Regex.Replace(text, $@"(?<=: |, | and ){Regex.Escape(home)}(?=, | and |\. |\.$)", alias);
        }

        var namesHomes = property is null or "Home" || property.EndsWith("Homes", StringComparison.Ordinal);
        return namesHomes && text == home ? alias : text;
    }
}
