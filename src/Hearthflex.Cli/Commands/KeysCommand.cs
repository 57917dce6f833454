using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Storage;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class KeysCommand
{
    public static Command Create() => new("keys", "Make, list and revoke the server's keys.") { Make(), List(), Revoke() };

    private static Verb Make()
    {
        var name = new Argument<string>("NAME") { Description = "Whose it is, for the audit log" };
        var home = new Option<string>("--home") { Description = "The home that a household's token reaches", HelpName = "ID" };
        var role = new Option<Role?>("--role")
        {
            Description = "What it may do [default: viewer, or household with --home]",
            HelpName = "viewer|operator|admin|household",
            CustomParser = Parsers.Choice<Role>,
        };
        return new Verb(
            "create", "Make a key. It is shown this once.", "keys create anna --role operator", Run) { name, role, home };

        void Run(Invocation run)
        {
            var store = run.OpenOrCreateStore();
            var now = SystemClock.Instance.GetCurrentInstant();
            var (key, secret) = store.Keys.Create(
                run.Get(name)!, run.Get(role) ?? (run.Get(home) is null ? Role.Viewer : Role.Household), run.Get(home), now);
            store.Audit.Add(now, "command line", $"create key {key.Id}", TableWriter.Name(key.Role));
            run.Print(new { key.Id, key.Name, key.Role, key.Home, Key = secret },
                console => console.Profile.Out.Writer.WriteLine(secret));
        }
    }

    private static Verb List() => new("list", "List the keys.", "keys list", run =>
    {
        var keys = run.OpenStore().Keys.All();
        var table = new Spectre.Console.Table().Border(TableBorder.Simple).AddColumns("Id", "Name", "Role", "Home", "Revoked");
        keys.ForEach(key => table.AddRow(
            key.Id, Terminal.Escape(key.Name), TableWriter.Name(key.Role), Terminal.Escape(key.Home ?? ""), $"{key.Revoked}"));
        run.Print(new { Keys = keys }, console => console.Write(table));
    });

    private static Verb Revoke()
    {
        var id = new Argument<string>("ID") { Description = "As 'keys list' gives it" };
        return new Verb("revoke", "Revoke a key, at once.", "keys revoke 3fa9c2d1e0", Run) { id };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var now = SystemClock.Instance.GetCurrentInstant();
            store.Keys.Revoke(run.Get(id)!, now);
            store.Audit.Add(now, "command line", $"revoke key {run.Get(id)}", "revoked");
            run.Print(new { Id = run.Get(id), Revoked = true }, console => console.WriteLine("Revoked."));
        }
    }
}
