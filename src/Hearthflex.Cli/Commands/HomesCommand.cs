using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Workflows.Enrolling;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class HomesCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("HOME") { Description = "The home's id" };
        return new Command("homes", "Manage single homes.")
        {
            new Verb("add", "Add a home, so that files fill it even if it was erased.", "homes add h042", Add) { id },
            new Verb("erase", "Remove a home's data for good. Settled totals stay.", "homes erase h042", Erase) { id },
        };

        void Add(Invocation run)
        {
            var store = run.OpenStore();
            Enrolment.Add(store, run.Get(id)!);
            store.Audit.Add(SystemClock.Instance.GetCurrentInstant(), "command line", "add a home", "added");
            run.Print(new { Home = run.Get(id), Added = true }, console => console.WriteLine("The home is in the store."));
        }

        void Erase(Invocation run)
        {
            var store = run.OpenStore();
            Enrolment.Erase(store, run.Get(id)!);
            store.Audit.Add(SystemClock.Instance.GetCurrentInstant(), "command line", "erase a home", "erased");
            run.Print(new { Home = run.Get(id), Erased = true },
                console => console.WriteLine("The home's readings, logs, models, details and tokens are erased."));
        }
    }
}
