using System.CommandLine;
using Hearthflex.Workflows;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;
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
        HeatingLoad = 100,
    }

    public static Command Create()
    {
        var kind = new Argument<ExportKind?>("KIND")
        {
            HelpName = "meter|weather|thermostat|homes|events|heating-load",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = Parsers.Choice<ExportKind>,
        };
        var file = new Option<string>("--out") { Description = "The CSV file; gzipped if it ends in .gz", HelpName = "FILE", Required = true };
        var from = new Option<string>("--from") { Description = "The first hour of heating-load", HelpName = "TIME" };
        var to = new Option<string>("--to") { Description = "The end of its last hour", HelpName = "TIME" };
        return new Verb("export", "Write the store's data as CSV.", "export meter --out readings.csv.gz", Run) { kind, file, from, to };

        void Run(Invocation run)
        {
            var (store, path) = (run.OpenStore(), run.Get(file)!);
            void Print(object result, long rows) =>
                run.Print(result, console => console.WriteLine($"Wrote {rows:N0} rows to {Terminal.Printable(path)}."));
            switch (run.Get(kind)!.Value, run.Get(from), run.Get(to))
            {
                case (ExportKind.HeatingLoad, { } start, { } end):
                    var load = HeatingLoadExport.Run(
                        store, Parsers.Time(start, run.Zone), Parsers.Time(end, run.Zone), path, run.Group, run.Cancellation);
                    load.Warnings.ToList().ForEach(run.Warn);
                    Print(load, load.Rows);
                    break;
                case (not ExportKind.HeatingLoad and var what, null, null):
                    var data = run.WithProgress(
                        "Exporting", progress => Export.Run(store, (DataKind)what, path, run.Group, progress, run.Cancellation));
                    Print(data, data.Rows);
                    break;
                default:
                    throw new InputException("--from and --to go with 'export heating-load'. Give both there, and neither elsewhere.");
            }
        }
    }
}
