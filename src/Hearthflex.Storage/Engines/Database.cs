using System.Data.Common;
using System.Text.Json;

namespace Hearthflex.Storage.Engines;

/// <summary>
/// Runs SQL that SQLite and PostgreSQL both understand, whose parameters are @0, @1 and so on. Any thread may call
/// it; a transaction
/// belongs to its thread. On PostgreSQL a statement outside a transaction waits only for the rows that it changes.
/// </summary>
internal sealed class Database(string location, int lockTimeoutSeconds) : IDisposable
{
    private readonly ThreadLocal<Scope?> _scope = new();

    public Engine Engine { get; } =
        IsUrl(location) ? new PostgresEngine(location, lockTimeoutSeconds) : new SqliteEngine(location, lockTimeoutSeconds);

    public bool IsShared => Engine is PostgresEngine;

    /// <summary>
    /// A mistyped URL or a connection string counts too, lest it become the name of a file with a password in it.
    /// </summary>
    public static bool IsUrl(string location) => location.Contains("://", StringComparison.Ordinal)
        || location.StartsWith("postgres:", StringComparison.Ordinal)
        || location.StartsWith("postgresql:", StringComparison.Ordinal)
        || location.Contains("Password=", StringComparison.OrdinalIgnoreCase)
        || location.StartsWith("Host=", StringComparison.OrdinalIgnoreCase);

    /// <returns>How many rows were changed.</returns>
    public int Execute(string sql, params object?[] values)
    {
        var changed = 0;
        Run(sql, values, command => changed = command.ExecuteNonQuery());
        return changed;
    }

    /// <summary>Runs the statement for all the rows or none, many in one round trip.</summary>
    public void ExecuteEach(string sql, IEnumerable<object?[]> rows) =>
        Transaction(() => Connected(_ => Engine.RunEach(_scope.Value!.Transaction, sql, rows, null)), exclusive: false);

    /// <summary>As <see cref="ExecuteEach"/>, and much faster on PostgreSQL.</summary>
    public void InsertEach(Insert insert, IEnumerable<object?[]> rows) =>
        Transaction(() => Connected(_ => Engine.InsertEach(_scope.Value!.Transaction, insert, rows)), exclusive: false);

    public List<T> Query<T>(string sql, Func<DbDataReader, T> map, params object?[] values)
    {
        var rows = new List<T>();
        ForEach(sql, row => rows.Add(map(row)), values);
        return rows;
    }

    /// <summary>What the query returns for each set of values, many in one round trip.</summary>
    public List<T> QueryEach<T>(string sql, Func<DbDataReader, T> map, IEnumerable<object?[]> values)
    {
        var rows = new List<T>();
        Snapshot(() => Connected(_ => Engine.RunEach(_scope.Value!.Transaction, sql, values, row => rows.Add(map(row)))));
        return rows;
    }

    /// <summary>The rows of a query whose <paramref name="column"/> has one of the keys, in one round trip.</summary>
    public List<T> QueryAmong<T>(string select, string column, Func<DbDataReader, T> map, IEnumerable<string> keys) => IsShared
        ? Query($"{select} WHERE {column} = ANY(@0)", map, [keys.ToArray()])
        : Query($"{select} WHERE {column} IN (SELECT value FROM json_each(@0))", map, JsonSerializer.Serialize(keys));

    /// <summary>Hands over each row as it arrives. <paramref name="read"/> must not use this database.</summary>
    public void ForEach(string sql, Action<DbDataReader> read, params object?[] values) => Run(sql, values, command =>
    {
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            read(reader);
        }
    });

    /// <summary>Keeps all that this thread writes in <paramref name="work"/>, or none of it. Transactions may nest.</summary>
    /// <param name="exclusive">
    /// Whether to wait until no other exclusive transaction runs, such as an import. On PostgreSQL the others run
    /// side by side, see
    /// what is committed meanwhile, and must not pause for 30 seconds. On SQLite all are exclusive.
    /// </param>
    public void Transaction(Action work, bool exclusive = true) => Within(connection => Engine.Begin(connection, exclusive), () =>
    {
        if (exclusive)
        {
            Hold(Subject.Portfolio);
        }

        work();
    });

    /// <summary>A transaction that waits only for others on the same subject, so not for a long import.</summary>
    public void Transaction(Subject subject, Action work) => Transaction(
        () =>
        {
            Hold(subject);
            work();
        },
        exclusive: false);

    /// <summary>All that this thread reads in <paramref name="read"/> is of one moment. Writers go on meanwhile.</summary>
    public void Snapshot(Action read) => Within(Engine.BeginSnapshot, read);

    public void Dispose()
    {
        Engine.Dispose();
        _scope.Dispose();
    }

    private void Hold(Subject subject)
    {
        var scope = _scope.Value!;
        if (scope.Held.Add(subject))
        {
            Connected(_ => Engine.Hold(scope.Transaction, subject));
        }
    }

    private void Within(Func<DbConnection, DbTransaction> begin, Action work)
    {
        if (_scope.Value is not null)
        {
            work();
            return;
        }

        Connected(connection =>
        {
            using var transaction = begin(connection);
            var scope = _scope.Value = new Scope(transaction);
            try
            {
                work();
                scope.ThrowIfFailed();
                transaction.Commit();
            }
            finally
            {
                _scope.Value = null;
            }
        });
    }

    private void Run(string sql, object?[] values, Action<DbCommand> work) => Connected(connection =>
    {
        using var command = connection.CreateCommand();
        command.Transaction = _scope.Value?.Transaction;
        command.CommandText = sql;
        Parameters.Bind(command, values);
        work(command);
    });

    private void Connected(Action<DbConnection> work)
    {
        var scope = _scope.Value;
        scope?.ThrowIfFailed();
        try
        {
            using var own = scope is null ? Engine.Open() : null;
            work(own ?? scope!.Transaction.Connection!);
        }
        catch (DbException error)
        {
            var explained = Engine.Explain(error);
            if (IsShared && scope is not null)
            {
                scope.Failure ??= explained ?? (Exception)error;
            }

            if (explained is null)
            {
                throw;
            }

            throw explained;
        }
    }

    private sealed class Scope(DbTransaction transaction)
    {
        public DbTransaction Transaction => transaction;

        public HashSet<Subject> Held { get; } = [];

        /// <summary>After an error PostgreSQL answers a commit by rolling back, without a word.</summary>
        public Exception? Failure { get; set; }

        public void ThrowIfFailed()
        {
            if (Failure is not null)
            {
                throw Failure;
            }
        }
    }
}
