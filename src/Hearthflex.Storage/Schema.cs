using DbUp;

namespace Hearthflex.Storage;

/// <summary>Brings a store up to date by the numbered scripts in Migrations. A script that has shipped is never edited.</summary>
internal static class Schema
{
    private const string Journal = "hearthflex_migrations";

    public static void Migrate(Database database, string path, bool mayCreate)
    {
        var tables = database.Query("SELECT name FROM sqlite_master WHERE type = 'table'", row => row.GetString(0));
        if (!tables.Contains(Journal) && (tables.Count > 0 || !mayCreate))
        {
            throw database.NotAStore();
        }

        var assembly = typeof(Schema).Assembly;
        var known = assembly.GetManifestResourceNames();
        var applied = tables.Count > 0 ? database.Query($"SELECT ScriptName FROM {Journal}", row => row.GetString(0)) : [];
        if (applied.Except(known).Any())
        {
            throw new InputException($"The store '{path}' was written by a newer version of Hearthflex. Upgrade Hearthflex to use it.");
        }

        if (applied.Count == known.Length)
        {
            return;
        }

        database.Execute("PRAGMA journal_mode = WAL");
        var result = DeployChanges.To.SqliteDatabase(database.ConnectionString).JournalToSqliteTable(Journal)
            .WithScriptsEmbeddedInAssembly(assembly).WithVariablesDisabled().WithTransaction().LogToNowhere().Build().PerformUpgrade();
        if (!result.Successful)
        {
            throw database.Explain(result.Error) ?? result.Error;
        }
    }
}
