using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Cli.Shell;

/// <summary>Turns the text of options into values.</summary>
internal static partial class Parsers
{
    public static Instant Time(string text, DateTimeZone zone) => Stamp.Parse(text)?.In(zone)
        ?? throw new InputException(
            $"'{text}' is not a time. Write it as 2025-02-17T17:00, with Z or an offset if it is not local.");

    public static Duration Duration(string text)
    {
        var match = DurationPattern().Match(text.Trim());
        double Part(int group) =>
            match.Groups[group].Success ? double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        var seconds = Math.Round(((Part(1) * 24 + Part(2)) * 60 + Part(3)) * 60);
        return seconds > 0
            ? NodaTime.Duration.FromSeconds(seconds)
            : throw new InputException($"'{text}' is not a duration above zero. Write it as 30m, 2h or 1h30m.");
    }

    public static Duration DurationOrZero(string text) => text is "0" or "0m" ? NodaTime.Duration.Zero : Duration(text);

    public static DateTimeZone Zone(string text)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        return zones.GetZoneOrNull(
            zones.Ids.FirstOrDefault(id => id.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)) ?? text)
            ?? throw new InputException($"The zone '{text}' is not known. Give an IANA name such as Europe/Zurich, or UTC.");
    }

    public static Uri Address(string text, string option, params string[] schemes) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && schemes.Contains(uri.Scheme)
            ? uri
            : throw new InputException(
                $"{option} is not an address that starts with {string.Join(" or ", schemes.Select(scheme => $"{scheme}://"))}.");

    /// <summary>A custom parser that takes an enum's kebab-case names in any case, and lists them on an error.</summary>
    public static T? Choice<T>(ArgumentResult result)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => TableWriter.Name(choice), StringComparer.OrdinalIgnoreCase);
        if (choices.TryGetValue(result.Tokens[0].Value, out var chosen))
        {
            return chosen;
        }

        result.AddError($"'{result.Tokens[0].Value}' is not one of: {string.Join(", ", choices.Keys)}.");
        return null;
    }

    [GeneratedRegex(@"^(?:([0-9]{1,4})d)? ?(?:([0-9]{1,5}(?:\.[0-9]+)?)h)? ?(?:([0-9]{1,6})m(?:in)?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex DurationPattern();
}
