using System.Data;
using System.Data.Common;
using System.Text.RegularExpressions;
using Npgsql;

namespace Hearthflex.Storage.Engines;

internal sealed partial class PostgresEngine : Engine
{
    /// <summary>
    /// The first half of every advisory lock's key. Stores in two schemas of a database do not delay each other.
    /// </summary>
    public const string LockSpace = "hashtext('hearthflex ' || current_schema())";

    /// <summary>A server that takes longer to accept a connection is taken to be down.</summary>
    private const int AnswerSeconds = 5;

    /// <summary>Long enough for a bulk write, and still an end to waiting for a lost server.</summary>
    private const int StatementSeconds = 120;

    /// <summary>Statements sent in one round trip.</summary>
    private const int RowsInABatch = 1000;

    /// <summary>Rows held in memory for one COPY.</summary>
    private const int RowsInACopy = 20_000;

    private const string OurTables =
        "pg_class WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())";

    private readonly NpgsqlDataSource _source;

    public PostgresEngine(string url, int lockTimeoutSeconds)
    {
        var settings = PostgresUrl.Parse(url);
        Name = PostgresUrl.NameOf(settings);
        settings.ApplicationName = "hearthflex";
        settings.Timeout = AnswerSeconds;
        settings.CommandTimeout = StatementSeconds;
        settings.MaxPoolSize = 24;
        settings.NoResetOnClose = true;
        settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // Each side notices when the other has vanished: we stop waiting, and the server frees our locks.
        settings.TcpKeepAlive = true;
        settings.TcpKeepAliveTime = 5;
        settings.TcpKeepAliveInterval = 1;
        settings.Options =
            $"-c lock_timeout={lockTimeoutSeconds}s -c jit=off -c tcp_keepalives_idle=5 -c tcp_keepalives_interval=2 "
            + "-c tcp_keepalives_count=5 -c tcp_user_timeout=30s";
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        _source = builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();
    }

    public override string Name { get; }

    public override string TablesSql => $"SELECT relname::text FROM {OurTables} ORDER BY oid";

    public override string BytesSql => $"SELECT SUM(pg_total_relation_size(oid))::bigint FROM {OurTables}";

    /// <summary>
    /// A connection that has just answered. Those in the pool die with a restart, and a write cannot be tried twice.
    /// </summary>
    public override DbConnection Open()
    {
        for (var isFirstTry = true; ; isFirstTry = false)
        {
            var connection = Connect();
            try
            {
                Ask(connection, "SELECT TRUE");
                return connection;
            }
            catch (NpgsqlException) when (isFirstTry)
            {
                connection.Dispose();
                _source.Clear();
            }
            catch
            {
                connection.Dispose();
                throw;
            }
        }
    }

    /// <summary>A question that a living server answers at once.</summary>
    public static bool Ask(DbConnection connection, string sql)
    {
        using var command = new NpgsqlCommand(sql, (NpgsqlConnection)connection) { CommandTimeout = AnswerSeconds };
        return command.ExecuteScalar() is true;
    }

    public override DbTransaction Begin(DbConnection connection, bool exclusive)
    {
        var transaction = connection.BeginTransaction(IsolationLevel.ReadCommitted);
        if (!exclusive)
        {
            // These are short. A server that froze in one must not keep its rows from the others for good.
            Execute(transaction, "SET LOCAL idle_in_transaction_session_timeout = '30s'");
        }

        return transaction;
    }

    public override DbTransaction BeginSnapshot(DbConnection connection) =>
        connection.BeginTransaction(IsolationLevel.RepeatableRead);

    public override void Hold(DbTransaction transaction, Subject subject) =>
        Execute(transaction, $"SELECT pg_advisory_xact_lock({LockSpace}, {(int)subject})");

    public override void RunEach(DbTransaction transaction, string sql, IEnumerable<object?[]> rows, Action<DbDataReader>? read)
    {
        var connection = (NpgsqlConnection)transaction.Connection!;
        foreach (var some in rows.Chunk(RowsInABatch))
        {
            RunBatch(connection, sql, some, read);
        }
    }

    public override void InsertEach(DbTransaction transaction, Insert insert, IEnumerable<object?[]> rows)
    {
        foreach (var many in rows.Chunk(RowsInACopy))
        {
            if (!BulkInsert.Try((NpgsqlConnection)transaction.Connection!, insert, many))
            {
                base.InsertEach(transaction, insert, many);
            }
        }
    }

    // The "C" collation orders by bytes, and the numbers have 64 bits, as in SQLite.
    public override string Translate(string script) => TypeNames().Replace(script, type => type.Value switch
    {
        "BLOB" => "BYTEA",
        "TEXT" => "TEXT COLLATE \"C\"",
        "INTEGER" => "BIGINT",
        _ => "DOUBLE PRECISION",
    });

    public override IDisposable LockForServing(bool clustered, Action<InputException>? lost) =>
        new ServingLock(this, clustered, lost);

    public override InputException? Explain(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected } =>
            Locked(error),
        NpgsqlException failure when PostgresErrors.Advice(failure, Name) is { } advice => new InputException(advice, error),
        _ => null,
    };

    public override InputException NotAStore() =>
        new(
            $"The database '{Name}' is not a Hearthflex store. "
            + $"Give {Input.Store} an existing store, or import into an empty database.");

    public override void Dispose() => _source.Dispose();

    private static void Execute(DbTransaction transaction, string sql)
    {
        using var command = new NpgsqlCommand(sql, (NpgsqlConnection)transaction.Connection!);
        command.ExecuteNonQuery();
    }

    private static void RunBatch(NpgsqlConnection connection, string sql, object?[][] rows, Action<DbDataReader>? read)
    {
        using var batch = new NpgsqlBatch(connection) { Timeout = StatementSeconds };
        foreach (var values in rows)
        {
            var command = new NpgsqlBatchCommand(sql);
            for (var i = 0; i < values.Length; i++)
            {
                command.Parameters.AddWithValue($"@{i}", Parameters.Stored(values[i]));
            }

            batch.BatchCommands.Add(command);
        }

        using var reader = batch.ExecuteReader();
        do
        {
            while (reader.Read())
            {
                read?.Invoke(reader);
            }
        }
        while (reader.NextResult());
    }

    [GeneratedRegex(@"\b(BLOB|TEXT|INTEGER|REAL)\b")]
    private static partial Regex TypeNames();

    private NpgsqlConnection Connect()
    {
        try
        {
            return _source.OpenConnection();
        }
        catch (Exception error) when (error is System.Net.Sockets.SocketException or TimeoutException or IOException
            or System.Security.Cryptography.CryptographicException or UnauthorizedAccessException or FormatException)
        {
            // An unknown host and an unreadable certificate or password file come unwrapped.
            throw new NpgsqlException(error.Message, error);
        }
    }
}
