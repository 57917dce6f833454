using System.CommandLine;
using Hearthflex.Cli;

namespace Hearthflex.Tests.Promises;

internal static class CommandTree
{
    /// <summary>Every command with the words that call it, the root and the groups included.</summary>
    public static IEnumerable<(string Path, Command Command)> All() => Below("hearthflex", App.Root());

    private static IEnumerable<(string Path, Command Command)> Below(string path, Command command) =>
        command.Subcommands.SelectMany(child => Below($"{path} {child.Name}", child)).Prepend((path, command));
}
