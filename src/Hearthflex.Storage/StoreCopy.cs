using System.Data.Common;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <param name="Store">The copy's location, without a password.</param>
internal sealed record CopyResult(string Store, int Homes, long Rows);

/// <summary>Copies a store as it is at one moment, whole or not at all, between databases of either kind.</summary>
internal static class StoreCopy
{
    /// <summary>Bounds the memory, whatever the size of a table.</summary>
    private const int BatchBytes = 8 << 20;

    /// <param name="location">A new file, an empty database, or a store that holds nothing.</param>
    public static CopyResult To(Store source, string location, CancellationToken cancellation = default)
    {
        if (!Database.IsUrl(location) && !File.Exists(location))
        {
            return ToNewFile(source, location, cancellation);
        }

        using var target = Store.OpenOrCreate(location);
        return Fill(source, target, cancellation);
    }

    /// <summary>The file gets its name only once it is whole.</summary>
    public static CopyResult ToNewFile(Store source, string file, CancellationToken cancellation = default)
    {
        if (Database.IsUrl(file) || string.IsNullOrWhiteSpace(file))
        {
            throw new InputException($"Give the name of a new file. Only {Remedy.CopyStore} takes a URL.");
        }

        // SQLite would play an old log into the new file.
        if (Array.Find([file, $"{file}-wal"], Path.Exists) is { } taken)
        {
            throw new InputException($"'{taken}' exists, and is never replaced. Give a new file name.");
        }

        var path = Path.GetFullPath(file);
        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw new InputException($"The folder of '{file}' does not exist. Make it, or give another file name.");
        }

        var partial = $"{path}.{Path.GetRandomFileName()}.partial";
        try
        {
            CopyResult result;
            if (!OperatingSystem.IsWindows())
            {
                // It holds what households do at every hour.
                File.WriteAllBytes(partial, []);
                File.SetUnixFileMode(partial, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            using (var target = Store.OpenOrCreate(partial))
            {
                // A write-ahead log would hold everything a second time.
                target.Database.Execute("PRAGMA journal_mode = DELETE");
                result = Fill(source, target, cancellation);
                target.Database.Execute("PRAGMA journal_mode = WAL");
            }

            File.Move(partial, path);
            return result with { Store = path };
        }
        finally
        {
            Array.ForEach([partial, $"{partial}-journal", $"{partial}-wal", $"{partial}-shm"], File.Delete);
        }
    }

    private static CopyResult Fill(Store source, Store target, CancellationToken cancellation)
    {
        var tables = TableLayout.Read().Tables;
        var rows = 0L;
        target.Transaction(() =>
        {
            if (tables.Exists(table => target.Database.Query($"SELECT 1 FROM {table.Name} LIMIT 1", _ => true).Count > 0))
            {
                throw new InputException($"The store '{target.Name}' is not empty. Copy to a new file or an empty database.");
            }

            source.Database.Snapshot(
                () => rows = tables.Sum(table => Copy(table, source.Database, target.Database, cancellation)));
            cancellation.ThrowIfCancellationRequested();
        });
        return new CopyResult(target.Name, target.Homes.Count(), rows);
    }

    private static long Copy(TableLayout table, Database source, Database target, CancellationToken cancellation)
    {
        var insert = new Insert(table.Name, table.Columns);
        var batch = new List<object?[]>();
        var bytes = 0L;
        var rows = 0L;
        source.ForEach(table.Select, row =>
        {
            var values = Values(table, row);
            batch.Add(values);
            bytes += values.Sum(value => 32L + (value is string text ? 2 * text.Length : (value as byte[])?.Length ?? 0));
            if (bytes > BatchBytes)
            {
                Flush();
            }
        });
        Flush();
        return rows;

        void Flush()
        {
            cancellation.ThrowIfCancellationRequested();
            target.InsertEach(insert, batch);
            rows += batch.Count;
            bytes = 0;
            batch.Clear();
        }
    }

    private static object?[] Values(TableLayout table, DbDataReader row)
    {
        var values = new object?[row.FieldCount];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = row.IsDBNull(i) ? null : table.Booleans[i] ? row.GetBoolean(i) : row.GetValue(i);
        }

        return values;
    }
}
