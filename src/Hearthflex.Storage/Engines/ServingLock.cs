using System.Data.Common;
using Npgsql;

namespace Hearthflex.Storage.Engines;

/// <summary>An advisory lock that ends with its connection, and is taken again when PostgreSQL is back.</summary>
internal sealed class ServingLock : IDisposable
{
    private const string Key = $"{PostgresEngine.LockSpace}, 0";

    private readonly PostgresEngine _engine;
    private readonly string _mode;
    private readonly ManualResetEventSlim _ended = new();
    private readonly Thread _keeper;
    private DbConnection? _connection;

    public ServingLock(PostgresEngine engine, bool clustered, Action<InputException>? lost)
    {
        _engine = engine;
        _mode = clustered ? "_shared" : "";
        try
        {
            if (!Take())
            {
                throw Taken();
            }
        }
        catch (NpgsqlException error) when (engine.Explain(error) is { } explained)
        {
            Drop();
            throw explained;
        }

        _keeper = new Thread(() => Keep(lost)) { IsBackground = true, Name = "Serving lock" };
        _keeper.Start();
    }

    public void Dispose()
    {
        _ended.Set();
        _keeper.Join();
        try
        {
            if (_connection is not null)
            {
                PostgresEngine.Ask(_connection, $"SELECT pg_advisory_unlock{_mode}({Key})");
            }
        }
        catch (NpgsqlException)
        {
            // The lock went with the connection.
        }

        Drop();
    }

    private InputException Taken() => new(
        $"Another server is using the store '{_engine.Name}'. Stop it first, or start every server with {Input.Cluster}.");

    private bool Take()
    {
        _connection = _engine.Open();
        if (!PostgresEngine.Ask(_connection, $"SELECT pg_try_advisory_lock{_mode}({Key})"))
        {
            Drop();
        }

        return _connection is not null;
    }

    private void Keep(Action<InputException>? lost)
    {
        // After a break in the network our own old connection holds the lock, until the server gives it up.
        const int Patience = 40;
        var refusals = 0;
        while (!_ended.Wait(TimeSpan.FromSeconds(1)))
        {
            try
            {
                if (_connection is not null)
                {
                    PostgresEngine.Ask(_connection, "SELECT TRUE");
                }
                else if (Take())
                {
                    refusals = 0;
                }
                else if (++refusals == Patience)
                {
                    lost?.Invoke(Taken());
                }
            }
            catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
            {
                Drop();
            }
        }
    }

    private void Drop()
    {
        _connection?.Dispose();
        _connection = null;
    }
}
