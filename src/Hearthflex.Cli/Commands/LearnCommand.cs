using System.CommandLine;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Learning;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class LearnCommand
{
    public static Command Create()
    {
        var forget = new Option<bool>("--forget") { Description = "Drop what was learnt, and go back to the usual values" };
        var report = ReportFile.Option();
        return new Verb(
            "learn", "Learn from the verified events, for later forecasts and plans.", "learn", Run) { forget, report };

        void Run(Invocation run)
        {
            run.RefuseGroup("The calibration is kept for the whole portfolio.");

            var page = ReportFile.Given(run.Get(report));
            if (run.Get(forget))
            {
                run.OpenStore().Calibrations.Clear();
                run.Print(new { Events = 0 }, console => console.WriteLine("Forecasts and plans use the usual values again."));
                return;
            }

            var (calibration, offers) = Learn.Run(run.OpenStore(), run.Cancellation);
            if (calibration is null)
            {
                run.Print(new { Events = 0, Offers = offers }, console => CalibrationOutput.Show(console, offers));
                return;
            }

            if (calibration.Correction.HourFactors.Count == 0)
            {
                run.Warn("The homes of these events have no models, so the success rate and the loss under frequent use stay at "
                    + "their usual values. Run 'hearthflex identify' to learn them too.");
            }

            page?.Write(CalibrationPage.Of(calibration));
            run.Print(CalibrationOutput.Json(calibration, offers), console =>
            {
                CalibrationOutput.Show(console, calibration);
                CalibrationOutput.Show(console, offers);
            }, page);
        }
    }
}
