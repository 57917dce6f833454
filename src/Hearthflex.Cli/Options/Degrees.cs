using System.Globalization;
using System.Text.RegularExpressions;

namespace Hearthflex.Cli.Options;

/// <summary>A change of temperature as users write it: 4F, 2K or -2°C.</summary>
/// <param name="Sign">0 if none was written.</param>
internal readonly partial record struct Degrees(double SizeK, int Sign)
{
    public static Degrees Parse(string text) => Pattern().Match(text.Trim()) is { Success: true, Groups: var parts }
        ? new Degrees(
            double.Parse(parts[2].Value, CultureInfo.InvariantCulture) / (parts[3].Value is "F" or "f" ? 1.8 : 1),
            parts[1].Value switch { "+" => 1, "-" => -1, _ => 0 })
        : throw new InputException($"'{text}' is not a change of temperature. Write it with its unit, as 4F, 2K or 2C.");

    [GeneratedRegex(@"^([+-]?)([0-9]{1,3}(?:\.[0-9]+)?) ?°?([FKC])$", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
