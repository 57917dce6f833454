using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Storage;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class StoreCommand
{
    public static Command Create() => new("store", "Copy, back up or check the store, also while a server runs.")
    {
        Copy(), Backup(), new Verb("check", "Read all of the store, and report any damage.", "store check", Check),
    };

    private static Verb Copy()
    {
        var target = new Argument<string>(
            "TARGET")
        { Description = "A new SQLite file, or the postgres:// URL of an empty database" };
        const string Example = "store copy postgres://hearthflex@db.example.org/portfolio --store hearthflex.db";
        return new Verb("copy", "Copy the store to a new file or an empty database.", Example, Run) { target };

        void Run(Invocation run)
        {
            Show(run, StoreCopy.To(Whole(run), run.Get(target)!, run.Cancellation));
            run.Warn(
                "Serve only one of the two stores: each would send the approved commands. Later changes are not in the copy.");
        }
    }

    private static Verb Backup()
    {
        var file = new Argument<string>("FILE") { Description = "A new file" };
        return new Verb("backup", "Write the store as it is now to a SQLite file.", "store backup monday.db", Run) { file };

        void Run(Invocation run) => Show(run, StoreCopy.ToNewFile(Whole(run), run.Get(file)!, run.Cancellation));
    }

    private static void Check(Invocation run)
    {
        var store = Whole(run);
        var check = new StoreCheck(store.Database, run.Cancellation).Run();
        var (readings, blockBytes, storeBytes, rows, damage) = check;
        var result = new
        {
            Store = store.Name,
            Sound = damage.Count == 0,
            Homes = rows.GetValueOrDefault("homes"),
            Readings = readings,
            Bytes = storeBytes,
            BytesPerReading = (double)storeBytes / readings,
            BlockBytesPerReading = (double)blockBytes / readings,
            Rows = rows,
            Damage = damage,
            check.DeviceProblems,
        };
        run.Print(result, console =>
        {
            Line(console, $"'{store.Name}' is {(result.Sound ? "sound" : "damaged")}.");
            Line(console, $"{result.Homes:N0} homes, {readings:N0} meter readings, {storeBytes / 1e6:N1} MB.");
            if (readings > 0)
            {
                Line(console, $"Bytes for each reading: {result.BlockBytesPerReading:N2} in its block, "
                    + $"{result.BytesPerReading:N2} in all.");
            }

            damage.Concat(check.DeviceProblems).ToList().ForEach(finding => Line(console, finding));
        });
        if (!result.Sound)
        {
            throw new InputException(
                "The store is damaged. Restore a backup, or import into a new --store. "
                + "'hearthflex identify' replaces damaged models.");
        }
    }

    private static Store Whole(Invocation run)
    {
        run.RefuseGroup("This command works on the whole store.");
        return run.OpenStore();
    }

    private static void Show(Invocation run, CopyResult copy) =>
        run.Print(
            copy, console => Line(console, $"Copied {copy.Homes:N0} homes, {copy.Rows:N0} rows in all, to '{copy.Store}'."));

    private static void Line(IAnsiConsole console, string text) => console.Profile.Out.Writer.WriteLine(Terminal.Printable(text));
}
