using System.IO.Enumeration;
using Hearthflex.Planning;

namespace Hearthflex.Formats.Tables;

/// <summary>The direction of events whose file does not state it.</summary>
/// <param name="Pattern">The events' ids, with * and ? as wildcards.</param>
internal sealed record DirectionRule(string Pattern, Direction Direction)
{
    /// <summary>Reads "increase" or "low-*=increase".</summary>
    public static DirectionRule Parse(string text)
    {
        var split = text.LastIndexOf('=');
        var named = Array.FindAll(
            Enum.GetValues<Direction>(),
            one => TableWriter.Name(one).Equals(text[(split + 1)..], StringComparison.OrdinalIgnoreCase));
        return named is [var direction] && split != 0
            ? new(split < 0 ? "*" : text[..split], direction)
            : throw new InputException(
                $"{Input.Direction} '{text}' is not known. Give decrease, increase, or either for some ids: 'low-*=increase'.");
    }

    public bool Matches(string id) => FileSystemName.MatchesSimpleExpression(Pattern, id);
}
