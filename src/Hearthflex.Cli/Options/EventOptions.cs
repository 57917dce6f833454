using System.CommandLine;

namespace Hearthflex.Cli.Options;

/// <summary>The options of every command that makes an event.</summary>
internal static class EventOptions
{
    public static Option<bool> IgnoreDevices() =>
        new("--ignore-devices") { Description = "For studies: also use homes whose device cannot carry the command" };

    public static Option<bool> Force() => new("--force") { Description = "Make the event even if it undercuts an approved one" };
}
