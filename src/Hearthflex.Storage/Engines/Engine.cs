using System.Data.Common;

namespace Hearthflex.Storage.Engines;

/// <summary>All that differs between SQLite and PostgreSQL.</summary>
internal abstract class Engine : IDisposable
{
    /// <summary>The store's location as it may be shown: without a password.</summary>
    public abstract string Name { get; }

    /// <summary>A query for the names of the tables, the oldest first.</summary>
    public abstract string TablesSql { get; }

    /// <summary>A query for the size on disk.</summary>
    public abstract string BytesSql { get; }

    public abstract DbConnection Open();

    public abstract DbTransaction Begin(DbConnection connection, bool exclusive);

    /// <summary>A transaction that sees the store as it is now, and delays no writer.</summary>
    public abstract DbTransaction BeginSnapshot(DbConnection connection);

    public abstract void Hold(DbTransaction transaction, Subject subject);

    /// <param name="read">Called for each row that a query returns; null for a statement that returns none.</param>
    public abstract void RunEach(DbTransaction transaction, string sql, IEnumerable<object?[]> rows, Action<DbDataReader>? read);

    public virtual void InsertEach(DbTransaction transaction, Insert insert, IEnumerable<object?[]> rows) =>
        RunEach(transaction, insert.Sql, rows, null);

    /// <summary>A migration, which is written with SQLite's names of types.</summary>
    public abstract string Translate(string script);

    public abstract IDisposable LockForServing(bool clustered, Action<InputException>? lost);

    /// <summary>The error in the user's terms, if the user can mend it.</summary>
    public abstract InputException? Explain(Exception error);

    public abstract InputException NotAStore();

    public abstract void Dispose();

    protected InputException Locked(Exception error) =>
        new($"The store '{Name}' is locked by another program. Try again when that has finished.", error);
}
