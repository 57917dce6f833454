using Hearthflex.Cli.Shell;
using Hearthflex.Reports.Pages;
using Hearthflex.Reports.Sections;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Verifying;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>One event as plan and events show give it: in the terminal or as JSON, and in the files asked for.</summary>
internal sealed class EventOutput(Invocation run, BlockFile? block, ReportFile? report)
{
    public void Write(EventDetails details, bool isStored = true)
    {
        block?.Write(details);
        report?.Write(EventPage.Of(details, isStored, run.Zone, run.Wording));
        run.Warn(details.Plan?.Warnings ?? []);
        var history = Verify.History(run.OpenStore(), details);
        run.Print(Json(details, isStored, history), console =>
        {
            Show(console, details, isStored);
            if (history.Count > 0)
            {
                console.WriteLine("\nVerified:");
                VerifiedOutput.Tabulate(console, history, run.Zone);
            }
        }, report);
    }

    private static object Json(EventDetails details, bool isStored, IReadOnlyList<VerifiedEvent> history)
    {
        var (flexEvent, plan) = details;
        return new
        {
            Event = flexEvent.Id,
            flexEvent.Status,
            details.Stage,
            details.Origin,
            Stored = isStored,
            flexEvent.Window.Start,
            flexEvent.Window.End,
            flexEvent.Direction,
            Request = plan is null ? null : RequestJson(plan),
            plan?.PromisedKw,
            plan?.PromisedReboundKw,
            details.TreatedHomes,
            plan?.SpareHomes,
            plan?.UnreachableHomes,
            Warnings = plan?.Warnings ?? [],
            Forecast = plan is null ? null : ForecastOutput.Json(plan.Forecast, plan.Warnings),
            Block = plan is null ? null : AsymmetricBlock.Of(plan.Forecast),
            plan?.Releases,
            flexEvent.Commands,
            flexEvent.ControlHomes,
            Verifications = history.Select(VerifiedOutput.Json),
        };
    }

    private static object RequestJson(PlanRecord plan) => new
    {
        plan.Request.TargetKw,
        plan.Request.MaxReboundKw,
        plan.Request.Confidence,
        plan.Request.Release,
        ReboundMinutes = plan.Request.ReboundDuration?.TotalMinutes,
        Select = plan.Request.Selection,
        plan.Request.ControlShare,
        plan.Request.Seed,
        plan.Request.Event.Model,
        Flexibility = plan.Request.Event.Flexibility?.Factor,
        plan.Request.Event.Obedience.SuccessRate,
        DelayMinutes = plan.Request.Event.Obedience.Delay.TotalMinutes,
        TemperatureC = plan.SteadyTemperatureC,
        plan.Group,
        IgnoreDevices = plan.IgnoresDevices,
        Force = plan.IsForced,
    };

    private void Show(IAnsiConsole console, EventDetails details, bool isStored)
    {
        console.MarkupLine($"[bold]{Terminal.Escape(EventWords.Heading(details, isStored, run.Zone))}[/]");
        console.WriteLine(EventWords.Answer(details, run.Zone).Replace('\u00A0', ' '));
        if (details.Plan is { } plan)
        {
            console.WriteLine();
            ForecastOutput.ShowFigures(console, plan.Forecast);
        }

        console.WriteLine(EventWords.Commands(details, run.Zone));
        if (details.Plan is not null)
        {
            ForecastOutput.Chart(
                console,
                details.Plan.Forecast.Curve.SkipWhile(point => point.Time < details.Event.Window.Start).ToList(), run.Zone);
        }
    }
}
