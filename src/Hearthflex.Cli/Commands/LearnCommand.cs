using System.CommandLine;
using Hearthflex.Learning;
using Hearthflex.Numerics;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Learning;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class LearnCommand
{
    public static Command Create()
    {
        var forget = new Option<bool>("--forget") { Description = "Drop what was learnt, and go back to the usual values" };
        var report = ReportFile.Option();
        return new Verb("learn", "Learn from the verified events, for later forecasts and plans.", "learn", Run) { forget, report };

        void Run(Invocation run)
        {
            if (run.Group is not null)
            {
                throw new InputException("Lessons are kept for the whole portfolio. Leave out --group.");
            }

            var page = ReportFile.Given(run.Get(report));
            if (run.Get(forget))
            {
                StoredLessons.Save(run.OpenStore(), null);
                run.Print(new { Events = 0 }, console => console.WriteLine("Forecasts and plans use the usual values again."));
                return;
            }

            var lessons = Learn.Run(run.OpenStore(), run.Cancellation);
            if (lessons.Calibration.HourFactors.Count == 0)
            {
                run.Warn("The homes of these events have no models, so the success rate and the loss under frequent use stay at their usual "
                    + "values. Run 'hearthflex identify' to learn them too.");
            }

            page?.Write(LessonsPage.Of(lessons));
            run.Print(Json(lessons), console => Show(console, lessons), page);
        }
    }

    public static object Json(Lessons lessons) => new
    {
        lessons.Events,
        lessons.SuccessRate,
        lessons.DelayMinutes,
        lessons.DeafHomes,
        lessons.FatigueLoss,
        PortfolioModel = lessons.TopDown is { Coefficients: var a } model
            ? new { A0 = a[0], A1 = a[1], A2 = a[2], A3 = a[3], ErrorKw = model.Error } : null,
        PortfolioWeight = lessons.BlendWeight,
        lessons.Calibration.HourFactors,
        ReboundPeakFactor = lessons.Calibration.PeakFactor,
        lessons.Calibration.RecoveredShare,
        ResponseCurve = lessons.ResponseCurve().Select((share, step) => new { Minute = 5 * step, Share = share }),
    };

    private static void Show(IAnsiConsole console, Lessons lessons)
    {
        void Line(string name, Estimate value, string format, string unit = "") => console.MarkupLine(
            $"  {name,-26}[bold]{value.Mean.ToString(format, null),6}{unit,-4}[/]  p10 to p90: {value.P10.ToString(format, null)} to {value.P90.ToString(format, null)}");

        console.WriteLine($"Learnt from {lessons.Events:N0} verified events. Forecasts and plans now use this.\n");
        Line("Success rate", lessons.SuccessRate, "F2");
        Line("Delay", lessons.DelayMinutes, "F1", " min");
        Line("Loss per recent block", lessons.FatigueLoss, "P0");
        console.WriteLine($"\nAfter a one-hour block the rebound peaks at {lessons.ResponseCurve().Max():P0} of the reduction.");
        console.WriteLine(lessons.TopDown is { Coefficients: var a }
            ? $"A home sheds {a[0]:F2} {a[1]:+ 0.000;− 0.000} T {a[2]:+ 0.00;− 0.00} cos {a[3]:+ 0.00;− 0.00} sin kW."
                + (lessons.Blend is null ? "" : $" That model has a weight of {lessons.BlendWeight:P0} beside the homes' own.")
            : $"The portfolio model needs {TopDown.LeastEvents} events with weather.");
        console.WriteLine(lessons.DeafHomes.Count == 0
            ? "No home was found never to respond."
            : $"These never respond, and are left out of plans: {Terminal.Printable(Import.Some(lessons.DeafHomes))}.");
    }
}
