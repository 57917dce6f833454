using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Assessing;
using Hearthflex.Workflows.Modelling;
using Spectre.Console;
using Table = Spectre.Console.Table;

namespace Hearthflex.Cli.Commands;

internal static class IdentifyCommand
{
    private const int MostRows = 20;

    public static Command Create()
    {
        var method = ModelOptions.Method();
        var report = ReportFile.Option();
        return new Verb(
            "identify", "Learn each home's heating and cooling from its meter.", "identify --group feeder-7",
            Run) { method, report };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var chosen = run.Get(method) ?? IdentificationMethod.Auto;
            var file = ReportFile.Given(run.Get(report));
            var models = run.WithProgress(
                "Identifying", progress => Identify.Run(store, chosen, run.Group, progress, cancellation: run.Cancellation));
            file?.Write(IdentifyPage.Of(HomeSurvey.Of(store, models), chosen));
            int Count(HomeStatus status) => models.Count(model => model.Status == status);
            var result = new
            {
                Method = chosen,
                Identified = Count(HomeStatus.Identified),
                NoFlexibleLoad = Count(HomeStatus.NoFlexibleLoad),
                InsufficientData = Count(HomeStatus.InsufficientData),
                Homes = models.Select(IdentifiedOutput.Json),
            };
            run.Print(result, console => Show(console, models), file);
        }
    }

    private static void Show(IAnsiConsole console, IReadOnlyList<HomeModel> models)
    {
        var identified = models.Count(model => model.Status == HomeStatus.Identified);
        console.MarkupLine($"Identified [bold]{identified:N0} of {models.Count:N0}[/] homes, "
            + $"which draw {models.Sum(model => model.RunningKw?.Mean):N1} kW when all are running.\n");
        IdentifiedOutput.ShowReasons(console, models);
        if (models.Count > MostRows)
        {
            console.WriteLine("\nAdd --json for each home.");
            return;
        }

        var table = new Table().Border(TableBorder.Simple)
            .AddColumns("Home", "Status", "Running kW", "Days", "Explained", "Seen °C");
        foreach (var model in models)
        {
            table.AddRow(
                Terminal.Escape(model.Home), TableWriter.Name(model.Status), $"{model.RunningKw?.Mean:F2}",
                $"{model.Quality?.Days}",
                $"{model.Quality?.Explained:P0}",
                model.Quality is { } quality ? $"{quality.ColdestC:F0} to {quality.WarmestC:F0}" : "");
        }

        console.Write(table);
    }
}
