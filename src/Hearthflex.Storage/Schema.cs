using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Brings a store up to date by the numbered scripts in Migrations. A script that has shipped is never edited.</summary>
internal static class Schema
{
    public const string Journal = "hearthflex_migrations";

    private static readonly string[] Scripts =
        [.. typeof(Schema).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    public static List<string> Tables(Database database) => database.Query(database.Engine.TablesSql, row => row.GetString(0));

    public static void Migrate(Database database, bool mayCreate)
    {
        if (Pending(database, mayCreate).Count == 0)
        {
            return;
        }

        if (!database.IsShared)
        {
            database.Execute("PRAGMA journal_mode = WAL");
        }

        // Asked again under the lock, since another process may have been quicker.
        database.Transaction(() => Apply(database, Pending(database, mayCreate)));
    }

    public static string Script(string name)
    {
        using var reader = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static void Apply(Database database, List<string> scripts)
    {
        database.Execute($"CREATE TABLE IF NOT EXISTS {Journal} (ScriptName TEXT PRIMARY KEY, Applied TEXT NOT NULL)");
        foreach (var name in scripts)
        {
            database.Execute(database.Engine.Translate(Script(name)));
            database.Execute($"INSERT INTO {Journal} (ScriptName, Applied) VALUES (@0, CAST(CURRENT_TIMESTAMP AS TEXT))", name);
        }
    }

    private static List<string> Pending(Database database, bool mayCreate)
    {
        var tables = Tables(database);
        if (!tables.Contains(Journal) && (tables.Count > 0 || !mayCreate))
        {
            throw database.Engine.NotAStore();
        }

        var applied = tables.Count > 0 ? database.Query($"SELECT ScriptName FROM {Journal}", row => row.GetString(0)) : [];
        if (applied.Except(Scripts).Any())
        {
            throw new InputException(
                $"The store '{database.Engine.Name}' was written by a newer version of Hearthflex. "
                + $"Upgrade Hearthflex to use it.");
        }

        return [.. Scripts.Except(applied)];
    }
}
