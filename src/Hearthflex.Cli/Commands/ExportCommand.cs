using System.CommandLine;
using Hearthflex.Workflows;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var kind = ImportCommand.KindArgument();
        var file = new Option<string>("--out")
        {
            Description = "The CSV file; gzipped if it ends in .gz",
            HelpName = "FILE",
            Required = true,
        };
        return new Verb("export", "Write the store's data as CSV.", "export meter --out readings.csv.gz", Run) { kind, file };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var result = run.WithProgress(
                "Exporting", progress => Export.Run(store, run.Get(kind)!.Value, run.Get(file)!, run.Group, progress, run.Cancellation));
            run.Print(result, console => console.WriteLine($"Wrote {result.Rows:N0} rows to {Terminal.Printable(result.File)}."));
        }
    }
}
