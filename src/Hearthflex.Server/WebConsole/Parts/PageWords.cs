using System.Text.RegularExpressions;
using Hearthflex.Reports;
using NodaTime.Text;

namespace Hearthflex.Server.WebConsole.Parts;

/// <summary>The workflows word their messages for the command line. A page names its own controls, and gives local times.</summary>
internal static partial class PageWords
{
    /// <summary>Replaced in this order, so a longer phrase stands before any part of it.</summary>
    private static readonly (string Said, string Shown)[] Phrases =
    [
        ("Run 'hearthflex identify' first, or 'hearthflex thermal fit' for thermostat logs.",
            "Import readings and the weather of the same days, or thermostat logs."),
        ("Run 'hearthflex thermal fit' on winter logs, or write", "Import thermostat logs from a winter, or upload"),
        ("Import some with 'hearthflex import weather FILE'", "Import some"),
        ("'hearthflex identify'", "“Identify homes” under Import"),
    ];

    private static readonly Dictionary<string, string> FieldOfFlag = new()
    {
        ["--zone"] = "“Time zone”",
        ["--unit"] = "“Unit”",
        ["--stamp"] = "“Stamps”",
        ["--cumulative"] = "“Values: a register”",
        ["--per-interval"] = "“Values: per interval”",
        ["--home ID"] = "“Home”",
        ["--home"] = "“Home”",
        ["--dates dmy"] = "“Dates: day first”",
        ["--dates mdy"] = "“Dates: month first”",
        ["--decimal"] = "“Decimal mark”",
        ["--column NAME"] = "“Columns to add”",
        ["--column"] = "“Columns to add”",
        ["--export-column"] = "“Columns to subtract”",
        ["--interval"] = "“Interval”",
        ["--area"] = "“Price area”",
        ["--year"] = "“Year”",
        ["--direction"] = "“Direction”",
        ["--temperature"] = "a steady temperature",
        ["--tariff"] = "tariff",
    };

    /// <summary>Leaves times as they are.</summary>
    public static string Of(string message)
    {
        foreach (var (said, shown) in Phrases)
        {
            message = message.Replace(said, shown, StringComparison.Ordinal);
        }

        message = ImportCommand().Replace(message, "a $1 file under Import");
        return Flag().Replace(message, flag => FieldOfFlag.GetValueOrDefault(flag.Value, flag.Value));
    }

    public static string Of(string message, DateTimeZone zone) => UtcTime().Replace(Of(message), time =>
        InstantPattern.General.Parse(time.Value) is { Success: true, Value: var instant }
            ? $"{Words.Day(instant, zone)} {Words.Clock(instant, zone)}"
            : time.Value);

    [GeneratedRegex("'hearthflex import ([a-z]+) FILE'")]
    private static partial Regex ImportCommand();

    [GeneratedRegex(@"(?<=\s|^)--[a-z-]+( (ID|NAME|dmy|mdy)\b)?")]
    private static partial Regex Flag();

    // One in quotes is a cell of the user's file.
    [GeneratedRegex(@"(?<!')\b\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ")]
    private static partial Regex UtcTime();
}
