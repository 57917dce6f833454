using System.CommandLine;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Reports.Pages;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Verifying;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var id = new Argument<string?>("EVENT") { Description = "The event's id", Arity = ArgumentArity.ZeroOrOne };
        var all = new Option<bool>("--all") { Description = "Every event that has readings" };
        var baseline = new Option<string>("--baseline")
        {
            Description = $"One of {string.Join(", ", BaselineKind.All)}, or another high-X-of-Y [default: auto]",
            HelpName = "NAME",
        };
        var history = new Option<bool>("--history") { Description = "Show the event's stored revisions, and verify nothing" };
        var settlement = SettlementFile.Option();
        var report = ReportFile.Option();
        return new Verb(
            "verify", "Measure what events delivered, and store the result.", "verify --all --settlement settlement.csv", Run)
        {
            id, all, baseline, history, settlement, report,
        };

        void Run(Invocation run)
        {
            var name = run.Get(id);
            var isHistory = run.Get(history);
            if (run.Get(all) == (name is not null))
            {
                throw new InputException("Give either an event's id or --all. 'hearthflex events list' gives the ids.");
            }

            var kind = run.Get(baseline) is { } given ? BaselineKind.Parse(given.ToLowerInvariant()) : null;
            if (isHistory && (name is null || kind is not null || run.Group is not null))
            {
                throw new InputException(
                    "--history shows one event as it was stored. Give its id, and no --all, --baseline or --group.");
            }

            var table = SettlementFile.Given(run.Get(settlement));
            var page = ReportFile.Given(run.Get(report));
            var store = run.OpenStore();
            var result = name is null
                ? run.WithProgress("Verifying", progress => Verify.All(store, kind, run.Group, progress, run.Cancellation))
                : new VerifiedEvents(
                    isHistory ? Verify.History(store, StoredEvents.Show(store, name))
                        : [Verify.One(store, name, kind, run.Group, run.Cancellation)], []);
            table?.Write(result.Events);
            page?.Write(VerifyPage.Of(result, run.Zone, run.Wording));
            foreach (var alike in result.Events.SelectMany(one => one.Result.Warnings, (one, text) => (one.Id, Text: text))
                .GroupBy(one => one.Text))
            {
                run.Warn($"{Workflows.Importing.Import.Some([.. alike.Select(one => one.Id).Distinct()])}: {alike.Key}");
            }

            run.Print(
                new { Events = result.Events.Select(VerifiedOutput.Json), result.Skipped },
                console => Show(console, result, isHistory, run.Zone),
                page);
        }
    }

    private static void Show(IAnsiConsole console, VerifiedEvents result, bool isHistory, DateTimeZone zone)
    {
        if (result.Events is [var only] && !isHistory)
        {
            VerifiedOutput.Show(console, only, zone);
        }
        else if (result.Events.Count > 0)
        {
            VerifiedOutput.Tabulate(console, result.Events, zone);
        }
        else
        {
            console.WriteLine(
                isHistory ? "The event has not been verified yet." : "No event could be verified. See 'hearthflex events list'.");
        }

        foreach (var skipped in result.Skipped)
        {
            console.WriteLine($"Skipped: {Terminal.Printable(CommandLineWording.Instance.Say(skipped.Reason))}");
        }
    }
}
