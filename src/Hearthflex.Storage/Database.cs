using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Hearthflex.Storage;

/// <summary>Runs SQL, whose parameters are @0, @1 and so on. Any thread may call it; a transaction belongs to its thread.</summary>
internal sealed class Database(string path, int lockTimeoutSeconds) : IDisposable
{
    private readonly ThreadLocal<DbTransaction?> _transaction = new();

    public string ConnectionString { get; } =
        new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = lockTimeoutSeconds }.ToString();

    public void Execute(string sql, params object?[] values) => ExecuteEach(sql, [values]);

    public void ExecuteEach(string sql, IEnumerable<object?[]> rows) => Run(sql, command =>
    {
        foreach (var values in rows)
        {
            Bind(command, values);
            command.ExecuteNonQuery();
        }
    });

    public List<T> Query<T>(string sql, Func<DbDataReader, T> map, params object?[] values)
    {
        var rows = new List<T>();
        Run(sql, command =>
        {
            Bind(command, values);
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                rows.Add(map(reader));
            }
        });
        return rows;
    }

    /// <summary>Keeps all that this thread writes in <paramref name="work"/>, or none of it. Transactions may nest.</summary>
    public void Transaction(Action work)
    {
        if (_transaction.Value is not null)
        {
            work();
            return;
        }

        Connected(connection =>
        {
            using var transaction = connection.BeginTransaction();
            _transaction.Value = transaction;
            try
            {
                work();
                transaction.Commit();
            }
            finally
            {
                _transaction.Value = null;
            }
        });
    }

    public void Dispose()
    {
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        _transaction.Dispose();
    }

    /// <summary>The error in the user's terms, if the user can mend it.</summary>
    public InputException? Explain(Exception error) => (error as SqliteException)?.SqliteErrorCode switch
    {
        5 or 6 => new($"The store '{path}' is locked by another program. Try again when that has finished.", error),
        8 => new($"The store '{path}' is read-only. Allow writing to it and its folder, or give another --store.", error),
        11 => new($"The store '{path}' is damaged. Restore a backup, or import into a new --store.", error),
        13 => new($"The disk that holds the store '{path}' is full. Free some space and try again.", error),
        14 => new($"The store '{path}' cannot be opened. Check that it is a file in a folder that you may write to.", error),
        26 => NotAStore(),
        _ => null,
    };

    public InputException NotAStore() => new($"'{path}' is not a Hearthflex store. Give --store an existing store or a new file name.");

    private static void Bind(DbCommand command, object?[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (i == command.Parameters.Count)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@{i}";
                command.Parameters.Add(parameter);
            }

            command.Parameters[i].Value = values[i] switch
            {
                null or float.NaN => DBNull.Value,
                Instant time => time.ToUnixTimeSeconds(),
                Enum name => name.ToString(),
                var value => value,
            };
        }
    }

    private void Run(string sql, Action<DbCommand> work) => Connected(connection =>
    {
        using var command = connection.CreateCommand();
        command.Transaction = _transaction.Value;
        command.CommandText = sql;
        work(command);
    });

    private void Connected(Action<DbConnection> work)
    {
        try
        {
            using var own = _transaction.Value is null ? new SqliteConnection(ConnectionString) : null;
            own?.Open();
            work(own ?? _transaction.Value!.Connection!);
        }
        catch (SqliteException error) when (Explain(error) is { } explained)
        {
            throw explained;
        }
    }
}
