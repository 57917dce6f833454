using System.CommandLine;
using Hearthflex.Formats.Tables;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Cli;

/// <summary>Where the settlement table goes. Make it before the work, so that a wrong name costs no time.</summary>
internal sealed class SettlementFile(string path)
{
    private static readonly string[] Header =
    [
        "event", "revision", "baseline", "direction", "phase", "start", "end",
        "baseline_kw", "measured_kw", "delivered_kw", "delivered_kwh", "promised_kw",
    ];

    private readonly OutputFile _file = path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
        ? new OutputFile(path)
        : throw new InputException($"--settlement '{path}' is not the name of a CSV file. Give one that ends in .csv.");

    public static Option<string> Option() =>
        new("--settlement") { Description = "Also write what was delivered in each quarter-hour", HelpName = "FILE.csv" };

    public static SettlementFile? Given(string? path) => path is null ? null : new(path);

    public void Write(IEnumerable<VerifiedEvent> events) => TableWriter.Write(_file.FullPath, Header, events.SelectMany(one =>
        one.Settlement().Select(period => new object?[]
        {
            one.Id, one.Revision, one.Result.Baseline.Name, one.Result.Event.Direction, period.Phase, period.Start, period.End,
            Round(period.BaselineKw), Round(period.MeasuredKw), Round(period.DeliveredKw), Round(period.DeliveredKwh),
            Round(period.PromisedKw),
        })));

    private static double? Round(double? value) => value is { } known ? Math.Round(known, 3) + 0.0 : null;
}
