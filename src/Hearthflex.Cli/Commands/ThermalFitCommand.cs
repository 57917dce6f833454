using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Reports.Pages;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Thermal;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ThermalFitCommand
{
    private const int MostReasons = 8;

    public static Command Create()
    {
        var method = ThermalOptions.Method();
        var (from, to) = ThermalOptions.Window();
        var report = ReportFile.Option();
        return new Verb(
            "fit", "Learn each home's rooms and appliance from its thermostat.", "thermal fit --report homes.html", Run)
        {
            method, from, to, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var chosen = run.Get(method) ?? IdentificationMethod.Auto;
            var page = ReportFile.Given(run.Get(report));
            var fits = run.WithProgress("Fitting", progress => FitThermal.Run(
                store, chosen, ThermalOptions.Time(run, from), ThermalOptions.Time(run, to), run.Group, progress,
                run.Cancellation));
            page?.Write(ThermalFitPage.Of(fits, chosen));
            var result = new
            {
                Method = chosen,
                Fitted = fits.Count(fit => fit.Model is not null),
                Population = ThermalSummary.BySeason(fits).ToDictionary(
                    seasons => TableWriter.Name(seasons.Key),
                    seasons => ThermalSummary.Figures.ToDictionary(
                        figure => figure.Key, figure => Spread.Of(seasons.Select(figure.Of)))),
                Homes = fits.Select(ThermalOutput.Json),
            };
            run.Print(result, console => Show(console, fits), page);
        }
    }

    private static void Show(IAnsiConsole console, IReadOnlyList<ThermalFit> fits)
    {
        console.MarkupLine(
            $"Fitted [bold]{fits.Count(fit => fit.Model is not null):N0} of {fits.Count:N0}[/] homes with thermostats.");
        var reasons = fits.Where(fit => fit.Reason is not null).CountBy(fit => fit.Reason!).OrderByDescending(pair => pair.Value)
            .ToList();
        foreach (var (reason, count) in reasons.Take(MostReasons))
        {
            console.WriteLine($"{count,7:N0}  {Terminal.Printable(reason)}");
        }

        foreach (var seasons in ThermalSummary.BySeason(fits))
        {
            var isAlone = seasons.Count() == 1;
            var table = isAlone
                ? ThermalOutput.Numbers(1, $"{seasons.Key}", "1 home")
                : ThermalOutput.Numbers(
                    1, $"{seasons.Key}, {seasons.Count():N0} homes", "2.5 %", "25 %", "Median", "75 %", "97.5 %");
            foreach (var figure in ThermalSummary.Figures)
            {
                var cells = ThermalOutput.Cells(Spread.Of(seasons.Select(figure.Of)));
                table.AddRow([$"{figure.Name} ({figure.Unit})", .. isAlone ? cells[..1] : cells]);
            }

            console.Write(table);
        }

        console.WriteLine("Powers are electric. Add --json or --report for each home.");
    }
}
