using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats;
using Hearthflex.Workflows.Exporting;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Offering;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ExportCommand
{
    private enum ExportKind
    {
        Meter = DataKind.Meter,
        Weather = DataKind.Weather,
        Thermostat = DataKind.Thermostat,
        Homes = DataKind.Homes,
        Events = DataKind.Events,
        Prices = DataKind.Prices,
        Holidays = DataKind.Holidays,
        HeatingLoad = 100,
        Buildings,
    }

    public static Command Create()
    {
        var kind = new Argument<ExportKind?>("KIND")
        {
            HelpName = "meter|weather|thermostat|prices|holidays|homes|events|heating-load|buildings",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = Parsers.Choice<ExportKind>,
        };
        var file = new Option<string>(
            "--out")
        { Description = "A .csv, .csv.gz or .parquet file", HelpName = "FILE", Required = true };
        var from = new Option<string>("--from") { Description = "The first hour of heating-load", HelpName = "TIME" };
        var to = new Option<string>("--to") { Description = "The end of its last hour", HelpName = "TIME" };
        return new Verb(
            "export", "Write the store's data to a file.", "export meter --out readings.csv.gz", Run) { kind, file, from, to };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var path = run.Get(file)!;
            void Print(object result, long rows) =>
                run.Print(result, console => console.WriteLine($"Wrote {rows:N0} rows to {Terminal.Printable(path)}."));
            switch (run.Get(kind)!.Value, run.Get(from), run.Get(to))
            {
                case (ExportKind.HeatingLoad, { } start, { } end):
                    var load = HeatingLoadExport.Run(
                        store, Parsers.Time(start, run.Zone), Parsers.Time(end, run.Zone), path, run.Group, run.Cancellation);
                    run.Warn(load.Warnings);
                    Print(load, load.Rows);
                    break;
                case (ExportKind.Buildings, null, null):
                    var buildings = FittedBuildings.Of(store, run.Group);
                    Export.RefuseStore(path);
                    new OutputFile(path).Write(BuildingsFile.Write(buildings));
                    Print(new ExportResult(path, buildings.Count), buildings.Count);
                    break;
                case (not ExportKind.HeatingLoad and var what, null, null):
                    var data = run.WithProgress(
                        "Exporting", progress => Export.Run(store, (DataKind)what, path, run.Group, progress, run.Cancellation));
                    Print(data, data.Rows);
                    break;
                default:
                    throw new InputException(
                        "--from and --to go with 'export heating-load'. Give both there, and neither elsewhere.");
            }
        }
    }
}
