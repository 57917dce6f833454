using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Cli.Output;

/// <summary>Where the settlement table goes. Make it before the work, so that a wrong name costs no time.</summary>
internal sealed class SettlementFile(string path)
{
    private readonly OutputFile _file = OutputFile.EndingIn([".csv"], path, "--settlement");

    public static Option<string> Option() =>
        new("--settlement") { Description = "Also write what was delivered in each quarter-hour", HelpName = "FILE.csv" };

    public static SettlementFile? Given(string? path) => path is null ? null : new(path);

    public void Write(IEnumerable<VerifiedEvent> events) =>
        TableWriter.Write(_file.FullPath, SettlementTable.Header, events.SelectMany(SettlementTable.Rows));
}
