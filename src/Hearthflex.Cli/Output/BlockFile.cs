using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Cli.Output;

/// <summary>Where an event's asymmetric block goes. Make it before the work, so that a wrong name stores no event.</summary>
internal sealed class BlockFile(string path)
{
    private readonly OutputFile _file = OutputFile.EndingIn([".csv", ".json"], path, "--block");

    public static Option<string> Option() =>
        new("--block") { Description = "Also write the reduction and rebound of each quarter-hour", HelpName = "FILE.csv|.json" };

    public static BlockFile? Given(string? path) => path is null ? null : new(path);

    public void Write(EventDetails details)
    {
        var id = details.Event.Id;
        var block = AsymmetricBlock.Of(details.Plan?.Forecast ?? throw new InputException(
            $"Event '{id}' was imported, so it has no forecast to make a block of. Leave out --block."));
        if (_file.EndsIn(".json"))
        {
            _file.Write(JsonOutput.Serialize(new { Event = id, Block = block }) + "\n");
            return;
        }

        static double Round(double kw) => Math.Round(kw, 3) + 0.0;
        var rows = block.Select(one => new object?[]
        {
            id, one.Start, one.End, one.Phase, Round(one.ChangeKw.Mean), Round(one.ChangeKw.P10), Round(one.ChangeKw.P90),
        });
        TableWriter.Write(_file.FullPath, ["event", "start", "end", "phase", "change_kw", "p10_kw", "p90_kw"], rows);
    }
}
