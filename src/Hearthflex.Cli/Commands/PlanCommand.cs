using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Planning;
using Hearthflex.Workflows.Events;
using Command = System.CommandLine.Command;

namespace Hearthflex.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create()
    {
        var options = new ForecastOptions();
        var block = BlockFile.Option();
        var report = ReportFile.Option();
        var target = Number("--target", "KW", "The mean reduction to deliver [default: the most that can be promised]");
        var maxRebound = Number("--max-rebound", "KW", "The limit on the five-minute rebound peak");
        var confidence = Number(
            "--confidence", "SHARE", "The chance of meeting the target, and likewise the limit [default: 0.9]");
        var control = Number("--control-share", "SHARE", "The share of homes held back for comparison [default: 0.1]");
        var release = new Option<Release?>("--release")
        {
            Description = "How homes come back [default: shaped]",
            HelpName = "together|staggered|shaped",
            CustomParser = Parsers.Choice<Release>,
        };
        var rebound =
            new Option<string>(
                "--rebound-duration")
            { Description = "How long to spread the rebound over", HelpName = "DURATION" };
        var select = new Option<Selection?>("--select")
        {
            Description = "The least recently used homes first, or any [default: fair]",
            HelpName = "fair|random",
            CustomParser = Parsers.Choice<Selection>,
        };
        var seed = new Option<int?>("--seed") { Description = "For the draw of homes [default: 0]", HelpName = "N" };
        var id = new Option<string>("--id")
        {
            Description = "The event's id [default: its start, as in 20250217-1700]",
            HelpName = "ID",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Show the plan and store nothing" };
        var ignoreDevices = EventOptions.IgnoreDevices();
        var force = EventOptions.Force();
        return new Verb(
            "plan", "Plan an event within every home's limits, and store it.",
            "plan --start 2025-02-17T17:00 --duration 1h --target 150 --max-rebound 200", Run)
        {
            options.All, target, maxRebound, confidence, release, rebound, select, control, seed, id, dryRun,
            ignoreDevices, force,
            block, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var (what, temperatureC, homes) = options.Read(run);
            var usual = new PlanRequest(what);
            var request = usual with
            {
                TargetKw = run.Get(target),
                MaxReboundKw = run.Get(maxRebound),
                Confidence = run.Get(confidence) ?? usual.Confidence,
                Release = run.Get(release) ?? usual.Release,
                ReboundDuration = run.Get(rebound) is { } text ? Parsers.Duration(text) : null,
                Selection = run.Get(select) ?? usual.Selection,
                ControlShare = run.Get(control) ?? usual.ControlShare,
                Seed = run.Get(seed) ?? usual.Seed,
            };
            var output = new EventOutput(run, BlockFile.Given(run.Get(block)), ReportFile.Given(run.Get(report)));
            var plan = new PlanEvent(request)
            {
                TemperatureC = temperatureC,
                Group = run.Group,
                Homes = homes,
                Id = run.Get(id),
                DryRun = run.Get(dryRun),
                IgnoresDevices = run.Get(ignoreDevices),
                IsForced = run.Get(force),
            };
            try
            {
                output.Write(plan.Run(store, run.Cancellation), isStored: !plan.DryRun);
            }
            catch (CannotMeetException refusal)
            {
                run.Print(
                    new { Error = refusal.Problem, refusal.Limit, refusal.LargestTargetKw, refusal.LowestReboundKw }, _ => { });
                throw;
            }
        }
    }

    private static Option<double?> Number(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };
}
