using System.CommandLine;

namespace Hearthflex.Cli.Shell;

/// <summary>The options of every command.</summary>
internal static class SharedOptions
{
    public static Option<string> Store { get; } = new("--store")
    {
        Description = "The portfolio's SQLite file or postgres:// URL [default: $HEARTHFLEX_STORE, else hearthflex.db]",
        HelpName = "FILE|URL",
        Recursive = true,
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print one JSON document", Recursive = true };

    public static Option<string> Zone { get; } = new("--zone")
    {
        Description = "The zone of times without an offset, such as Europe/Zurich [default: the portfolio's]",
        HelpName = "ZONE",
        Recursive = true,
    };

    public static Option<string> Group { get; } = new("--group")
    {
        Description = "Only the homes of this group, such as a feeder",
        HelpName = "NAME",
        Recursive = true,
    };
}
