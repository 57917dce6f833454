using System.CommandLine;
using Hearthflex.Buildings;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats;
using Hearthflex.Workflows.Exporting;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class SimulateBuildingsCommand
{
    public static Command Create()
    {
        var homes = new Option<int?>("--homes") { Description = "How many [default: 100]", HelpName = "N" };
        var seed = new Option<int?>(
            "--seed")
        { Description = "The same seed gives the same houses [default: 1]", HelpName = "N" };
        var type = new Option<string>("--type")
        {
            Description = "One type alone [default: a mix]",
            HelpName = string.Join('|', BuildingStock.TypeNames),
        };
        var output = new Option<string>("--out") { Description = "The JSON file", HelpName = "FILE", Required = true };
        return new Verb("buildings", "Write a stock of houses for schedule and offers.",
            "simulate buildings --homes 100 --seed 1 --out houses.json", Run)
        {
            homes, seed, type, output,
        };

        void Run(Invocation run)
        {
            run.RefuseGroup("A simulation runs all its homes.");
            var count = run.Get(homes) ?? 100;
            var path = run.Get(output)!;
            if (count is < 1 or > 100_000)
            {
                throw new InputException($"--homes {count} is out of range. Give 1 to 100,000.");
            }

            Export.RefuseStore(path);
            new OutputFile(path).Write(
                BuildingsFile.Write(
                    Enumerable.Range(0, count).Select(i => BuildingStock.Make(run.Get(seed) ?? 1, i, run.Get(type)))));
            run.Print(new { Simulated = true, Homes = count, File = path },
                console =>
                    console.WriteLine($"Wrote {Reports.Words.Count(count, "simulated house")} to {Terminal.Printable(path)}."));
        }
    }
}
