using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Identification;
using Hearthflex.Reports.Pages;
using Hearthflex.Reports.Sections;
using Hearthflex.Workflows.Thermal;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ThermalStudyCommand
{
    public static Command Create()
    {
        static Option<string> Day(string name, string kind) => new(name)
        {
            Description =
                $"The day whose weather goes with the {kind} setpoints [default: the hottest, or the coldest for heating]",
            HelpName = "DATE",
        };

        var weekday = Day("--weekday", "weekday");
        var weekend = Day("--weekend", "weekend");
        var model = ThermalOptions.Model();
        var seed = ThermalOptions.Seed();
        var report = ReportFile.Option();
        return new Verb(
            "study", "Compare setpoint events by size, hour and length, as Kara et al. do.",
            "thermal study --report study.html", Run)
        {
            weekday, weekend, model, seed, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var method = run.Get(model) ?? IdentificationMethod.Auto;
            var page = ReportFile.Given(run.Get(report));
            LocalDate? Date(Option<string> option) => ThermalOptions.Time(run, option)?.InZone(run.Zone).Date;
            var homes = new FittedHomes(store, method, run.Group);
            var study = StudyThermal.Run(homes, Date(weekday), Date(weekend), run.Get(seed));
            page?.Write(ThermalStudyPage.Of(study, run.Wording.Say(homes.Warnings), homes.Zone));
            run.Warn(homes.Warnings);
            var runs = study.Runs.Select(one => new
            {
                one.Case,
                one.Scenario,
                SetpointChangeK = one.ChangeK,
                one.StartHour,
                one.Hours,
                one.Result.Forecast.ReductionKw,
                one.Result.Forecast.ReboundPeakKw,
                one.Result.InstantShedKw,
                one.Result.MeanEventKw,
                one.Result.RecoveryPeakKw,
                one.Result.SavedInEventKwh,
                one.Result.SavedOverDayKwh,
                one.Result.MedianShedMinutes,
                one.Result.Drift,
            });
            run.Print(new { Model = method, study.Homes, study.Weekday, study.Weekend, homes.Warnings, Runs = runs },
                console => Show(console, study), page);
        }
    }

    private static void Show(IAnsiConsole console, StudyResult study)
    {
        console.WriteLine($"{ThermalWords.Of(study)}\n\nMean reduction / rebound peak, in kW");
        foreach (var runs in study.Runs.GroupBy(one => one.Case))
        {
            var table = ThermalOutput.Numbers(1, ThermalWords.Name(runs.Key, study).PadRight(22), "1 h", "2 h", "3 h", "4 h");
            foreach (var scenario in runs.GroupBy(ThermalWords.Scenario))
            {
                table.AddRow([scenario.Key, .. scenario.Select(one => one.Result.Forecast).Select(forecast =>
                    $"{Reports.Words.Number(forecast.ReductionKw.Mean)} / {Reports.Words.Number(forecast.ReboundPeakKw.Mean)}")]);
            }

            console.Write(table);
        }
    }
}
