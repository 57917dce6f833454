using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Hearthflex.Storage.Engines;

internal sealed class SqliteEngine(string path, int lockTimeoutSeconds) : Engine
{
    private readonly string _connectionString =
        new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = lockTimeoutSeconds }.ToString();

    public override string Name => path;

    public override string TablesSql =>
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY rowid";

    public override string BytesSql => "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";

    public override DbConnection Open()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        return connection;
    }

    public override DbTransaction Begin(DbConnection connection, bool exclusive) => connection.BeginTransaction();

    public override DbTransaction BeginSnapshot(DbConnection connection) =>
        ((SqliteConnection)connection).BeginTransaction(deferred: true);

    public override void Hold(DbTransaction transaction, Subject subject)
    {
        // SQLite has one writer at a time, who holds everything.
    }

    public override void RunEach(DbTransaction transaction, string sql, IEnumerable<object?[]> rows, Action<DbDataReader>? read)
    {
        if (read is null)
        {
            SqliteBatch.Run((SqliteConnection)transaction.Connection!, sql, rows);
            return;
        }

        using var command = transaction.Connection!.CreateCommand();
        command.CommandText = sql;
        foreach (var values in rows)
        {
            Parameters.Bind(command, values);
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                read(reader);
            }
        }
    }

    public override string Translate(string script) => script;

    public override IDisposable LockForServing(bool clustered, Action<InputException>? lost)
    {
        if (clustered)
        {
            throw new InputException(
                $"Servers cannot share the SQLite file '{path}'. "
                + $"Move it to PostgreSQL with {Remedy.CopyStore}, and give {Input.Store} its URL.");
        }

        try
        {
            return new FileStream($"{RealPath()}-serving", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error)
        {
            throw new InputException($"Another server is using the store '{path}'. Stop it first.", error);
        }
    }

    /// <summary>
    /// Writes the file anew and empties its log. <c>secure_delete</c> would miss the copies of a row that earlier
    /// changes left behind.
    /// </summary>
    public void OverwriteDeleted()
    {
        const int PauseMs = 50;
        try
        {
            using var connection = Open();
            using var command = connection.CreateCommand();
            command.CommandText = "VACUUM";
            command.ExecuteNonQuery();

            // It answers 1 while anybody still reads the old pages.
            command.CommandText = "PRAGMA wal_checkpoint(TRUNCATE)";
            for (var waitedMs = 0; command.ExecuteScalar() is not 0L; waitedMs += PauseMs)
            {
                if (waitedMs >= 1000 * lockTimeoutSeconds)
                {
                    throw new UnfinishedErasureException("another program is reading it");
                }

                Thread.Sleep(PauseMs);
            }
        }
        catch (SqliteException error)
        {
            throw new UnfinishedErasureException(error.SqliteErrorCode switch
            {
                5 or 6 => "another program is writing to it",
                13 => "writing it anew takes free space of twice its size",
                _ => error.Message.TrimEnd('.'),
            });
        }
    }

    public override InputException? Explain(Exception error) => (error as SqliteException)?.SqliteErrorCode switch
    {
        5 or 6 => Locked(error),
        8 => new($"The store '{path}' is read-only. Allow writing to it and its folder, or give another {Input.Store}.", error),
        11 => new($"The store '{path}' is damaged. Restore a backup, or import into a new {Input.Store}.", error),
        13 => new($"The disk that holds the store '{path}' is full. Free some space and try again.", error),
        14 => new($"The store '{path}' cannot be opened. Check that it is a file in a folder that you may write to.", error),
        26 => NotAStore(),
        _ => null,
    };

    public override InputException NotAStore() =>
        new($"'{path}' is not a Hearthflex store. Give {Input.Store} an existing store or a new file name.");

    public override void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    // SQLite has followed every symbolic link on the way, except on Windows.
    private string RealPath()
    {
        using var connection = Open();
        return File.ResolveLinkTarget(connection.DataSource, returnFinalTarget: true)?.FullName ?? connection.DataSource;
    }
}
