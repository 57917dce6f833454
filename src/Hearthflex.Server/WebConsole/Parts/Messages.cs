using System.Text.RegularExpressions;
using Hearthflex.Reports;
using NodaTime.Text;

namespace Hearthflex.Server.WebConsole.Parts;

/// <summary>The workflows word their messages for the command line. A page names its own controls, and gives local times.</summary>
internal static partial class Messages
{
    public static string ForPage(string message, DateTimeZone zone)
    {
        var text = message
            .Replace(
                "Run 'hearthflex identify' first, or 'hearthflex thermal fit' for thermostat logs.",
                "Import readings and the weather of the same days, or thermostat logs.", StringComparison.Ordinal)
            .Replace("'hearthflex identify'", "“Identify homes” under Import", StringComparison.Ordinal)
            .Replace("--temperature", "a steady temperature", StringComparison.Ordinal);
        return UtcTime().Replace(ImportCommand().Replace(text, "a $1 file under Import"), time =>
            InstantPattern.General.Parse(time.Value) is { Success: true, Value: var instant }
                ? $"{Words.Day(instant, zone)} {Words.Clock(instant, zone)}"
                : time.Value);
    }

    [GeneratedRegex("'hearthflex import ([a-z]+) FILE'")]
    private static partial Regex ImportCommand();

    // One in quotes is a cell of the user's file.
    [GeneratedRegex(@"(?<!')\b\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ")]
    private static partial Regex UtcTime();
}
