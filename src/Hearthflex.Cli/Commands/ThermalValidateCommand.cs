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

internal static class ThermalValidateCommand
{
    public static Command Create()
    {
        var method = ThermalOptions.Method();
        var (from, to) = ThermalOptions.Window();
        var report = ReportFile.Option();
        return new Verb(
            "validate", "Test how well the models predict the rooms, 1 to 6 hours ahead.",
            "thermal validate --from 2018-06-20", Run)
        {
            method, from, to, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var chosen = run.Get(method) ?? IdentificationMethod.Auto;
            var page = ReportFile.Given(run.Get(report));
            var result = run.WithProgress("Predicting", progress => ValidateThermal.Run(
                store, chosen, ThermalOptions.Time(run, from), ThermalOptions.Time(run, to), run.Group, progress,
                run.Cancellation));
            page?.Write(ThermalValidationPage.Of(result, run.Wording));
            run.Warn(result.Warnings);
            var json = new
            {
                Method = chosen,
                result.Homes,
                AfterShed = ThermalWords.After(result, isShed: true),
                AfterRecovery = ThermalWords.After(result, isShed: false),
                EveryHour = result.Ahead,
                result.ByHome,
                result.Warnings,
            };
            run.Print(json, console => Show(console, result), page);
        }
    }

    private static void Show(IAnsiConsole console, ValidatedModels result)
    {
        console.WriteLine($"{ThermalWords.Of(result)}\n\nPredicted less measured, in K");
        foreach (var (name, errors) in ThermalWords.Tests(result))
        {
            var table = ThermalOutput.Numbers(
                1, name.PadRight(20), "Predictions", "2.5 %", "25 %", "Median", "75 %", "97.5 %", "RMSE");
            foreach (var one in errors)
            {
                table.AddRow([$"{one.Hours} h", $"{one.ErrorK.Count:N0}", .. ThermalOutput.Cells(one.ErrorK), $"{one.RmseK:F2}"]);
            }

            console.Write(table);
        }
    }
}
