using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Forecasting;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Learning;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class BacktestCommand
{
    public static Command Create()
    {
        var model = ModelOptions.Model();
        var obedience = new ObedienceOptions();
        var report = ReportFile.Option();
        var refit = new Option<string>("--refit")
        {
            Description = "How often the homes are identified again [default: 168h]",
            HelpName = "DURATION",
        };
        return new Verb("backtest", "Forecast each stored event from earlier data alone, and say how far off that was.",
            "backtest --report backtest.html", Run)
        {
            model, obedience.All, refit, report,
        };

        void Run(Invocation run)
        {
            run.RefuseGroup("A back-test replays whole events.");

            var store = run.OpenStore();
            var page = ReportFile.Given(run.Get(report));
            var backtest =
                new Backtest { Model = run.Get(model) ?? ForecastModel.Auto, Initial = obedience.Read(run, Obedience.Default) };
            if (run.Get(refit) is { } every)
            {
                backtest = backtest with { Refit = Parsers.Duration(every) };
            }

            var result = run.WithProgress("Replaying", progress => backtest.Run(store, progress, run.Cancellation));
            if (result.Skipped.Count > 0)
            {
                run.Warn($"Events with no weather, or too little before them, were skipped: {Import.Some(result.Skipped)}.");
            }

            page?.Write(BacktestPage.Of(result, run.Zone));
            var calibration = result.Calibration is null ? null : CalibrationOutput.Json(result.Calibration);
            run.Print(new { result.Reduction, result.ReboundPeak, result.Skipped, Lessons = calibration, result.Events },
                console => Show(console, result), page);
        }
    }

    private static void Show(IAnsiConsole console, BacktestResult result)
    {
        static string Share(double share, string format = "P1") => double.IsNaN(share) ? "–" : share.ToString(format, null);
        console.WriteLine(
            $"{result.Events.Count:N0} events, each forecast from earlier data. Error relative to the verified value:");
        var table = new Table().Border(TableBorder.Simple)
            .AddColumns("", "Lower quartile", "Median", "Upper quartile", "Inside p10 to p90");
        void Row(string name, ErrorSummary errors) =>
            table.AddRow(name, Share(errors.Q25), Share(errors.Median), Share(errors.Q75), Share(errors.Coverage, "P0"));
        Row("Reduction", result.Reduction);
        Row("Rebound peak", result.ReboundPeak);
        console.Write(table);
        console.WriteLine("The verified values have errors of their own, which are in these figures too.");
    }
}
