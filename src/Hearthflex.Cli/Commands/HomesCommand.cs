using System.CommandLine;
using Hearthflex.Workflows.Operating;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class HomesCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("HOME") { Description = "The home's id" };
        return new Command("homes", "Manage single homes.")
        {
            new Verb("erase", "Remove a home's data for good. Settled totals stay.", "homes erase h042", Run) { id },
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            Enrolment.Erase(store, run.Get(id)!);
            store.Audit.Add(SystemClock.Instance.GetCurrentInstant(), "command line", "erase a home", "erased");
            run.Print(new { Home = run.Get(id), Erased = true },
                console => console.WriteLine("The home's readings, logs, models, details and tokens are erased."));
        }
    }
}
