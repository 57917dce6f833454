using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Shell;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Simulating;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class SimulatePortfolioCommand
{
    public static Command Create()
    {
        var options = new ScenarioOptions();
        var folder = new Option<string>("--out") { Description = "The folder for the files", HelpName = "DIR", Required = true };
        var import = new Option<bool>("--import") { Description = "Also import the files into the store" };
        return new Verb(
            "portfolio", "Write the meter, weather and homes files of simulated homes.",
            "simulate portfolio --homes 300 --seed 1 --out sim", Run)
        {
            folder, import, options.All,
        };

        void Run(Invocation run)
        {
            run.RefuseGroup("A simulation runs all its homes.");
            var scenario = options.Read(run);
            var store = run.Get(import) ? run.OpenOrCreateStore() : null;
            var made = run.WithProgress(
                "Simulating", progress => SimulatePortfolio.Run(scenario, run.Get(folder)!, store, progress, run.Cancellation));
            var next = Next(run, scenario, made, run.Get(folder)!, imported: store is not null);
            var result = new
            {
                Simulated = true,
                scenario.Homes,
                made.Readings,
                From = scenario.History.Start,
                Until = scenario.History.End,
                made.WeatherUntil,
                made.MeanTemperatureC,
                made.Files,
                Imported = store is not null,
                Next = next,
            };
            run.Print(result, console =>
            {
                console.WriteLine(
                    $"Simulated {Reports.Words.Count(scenario.Homes, "home")} for {Reports.Words.Count(scenario.Days, "day")} "
                    + $"from {scenario.From:yyyy-MM-dd} ({scenario.Zone}), at {made.MeanTemperatureC:F1} °C on average.");
                console.WriteLine($"{made.Readings:N0} simulated readings are in {Terminal.Printable(made.Files.Meter)}"
                    + $"{(store is null ? "" : " and in the store")}. "
                    + $"The weather reaches {made.WeatherUntil.InZone(scenario.Site.Zone):uuuu-MM-dd}.");
                console.WriteLine("\nNext:");

                // Past the console's wrapping, which would break a command in two.
                next.ForEach(command => console.Profile.Out.Writer.WriteLine($"  {Terminal.Printable(command)}"));
            });
        }
    }

    private static List<string> Next(Invocation run, Scenario scenario, SimulatedPortfolio made, string folder, bool imported)
    {
        // Unless told otherwise the homes get a store of their own, away from any real ones.
        var store = run.Get(SharedOptions.Store) ?? (imported ? null : Path.Combine(folder, "hearthflex.db"));
        var day = scenario.From.AddDays(
            made.WeatherUntil >= scenario.Midnight(scenario.Days + 2) ? scenario.Days : Math.Max(0, scenario.Days - 2));
        string[] imports =
        [
            $"import meter {Quoted(made.Files.Meter)} --zone {scenario.Zone}",
            $"import weather {Quoted(made.Files.Weather)}",
            $"import homes {Quoted(made.Files.Homes)}",
            .. made.Files.Thermostat is { } logs ? [$"import thermostat {Quoted(logs)}"] : Array.Empty<string>(),
        ];
        string[] commands =
        [
            .. imported ? [] : imports,
            "identify",
            .. made.Files.Thermostat is null ? Array.Empty<string>() : ["thermal fit"],
            $"plan --start {day:yyyy-MM-dd}T17:00 --duration 1h --id trial",
            $"simulate event trial{(imported ? "" : $" --portfolio {Quoted(folder)}")}",
        ];
        var option = store is null ? "" : $" --store {Quoted(PostgresUrl.WithoutPasswords(store))}";
        return [.. commands.Select(command => $"hearthflex {command}{option}")];
    }

    private static string Quoted(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || "-_./:".Contains(c)) ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", @"'\''")}'";
}
