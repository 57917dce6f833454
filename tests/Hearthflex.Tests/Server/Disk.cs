using Hearthflex.Storage.Engines;

namespace Hearthflex.Tests.Server;

/// <summary>Makes a store's writes fail while its reads go on, as on a full disk.</summary>
internal sealed class Disk : IDisposable
{
    private readonly Database _database;

    public Disk(string storePath)
    {
        _database = new Database(storePath, 10);
        var triggers =
            from table in (string[])["orders", "settings", "audit", "answers", "homes", "events", "reservations"]
            from change in (string[])["INSERT", "UPDATE"]
            select $"CREATE TRIGGER full_{table}_{change} BEFORE {change} ON {table} "
                + "WHEN (SELECT is_full FROM disk) BEGIN SELECT RAISE(ABORT, 'full'); END;";
        _database.Transaction(() => _database.Execute($"CREATE TABLE disk AS SELECT 0 AS is_full; {string.Concat(triggers)}"));
    }

    public bool IsFull
    {
        get;
        set
        {
            if (field != value)
            {
                _database.Execute("UPDATE disk SET is_full = @0", field = value);
            }
        }
    }

    public void Dispose() => _database.Dispose();
}
