using Hearthflex.Storage;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Tests;

public enum StoreKind
{
    Sqlite,
    Postgres,
}

/// <summary>Where a test may make a store. All of it is removed when this is disposed.</summary>
/// <param name="Url">What --store takes: a URL, or for SQLite a path.</param>
internal sealed record EmptyStore(string Url, Action Remove) : IDisposable
{
    public Store Open() => Store.OpenOrCreate(Url);

    public void Dispose() => Remove();
}

public static class Stores
{
    /// <summary>For <c>[MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]</c>.</summary>
    public static TheoryData<StoreKind> Kinds => [StoreKind.Sqlite, StoreKind.Postgres];

    /// <summary>A server on which tests may make databases. Without one the test is skipped or, under CI, fails.</summary>
    internal static string PostgresServer =>
        Needed.Variable("HEARTHFLEX_TEST_POSTGRES", "Give the postgres:// URL of a superuser on a server for tests.");

    internal static EmptyStore Of(StoreKind kind) => kind == StoreKind.Postgres ? Postgres() : Sqlite();

    internal static EmptyStore Sqlite()
    {
        var files = new Scratch();
        return new EmptyStore(files.PathOf("store.db"), files.Dispose);
    }

    internal static EmptyStore Postgres()
    {
        var name = $"hearthflex_test_{Guid.NewGuid():N}";
        Administer($"CREATE DATABASE {name}");
        var url = new UriBuilder(PostgresServer) { Path = name }.Uri.AbsoluteUri;
        return new EmptyStore(url, () => Administer($"DROP DATABASE {name} WITH (FORCE)"));
    }

    /// <summary>Every row of every table, in a form that is the same for both kinds.</summary>
    internal static List<string> Dump(Store store)
    {
        static string Text(object value) => value switch
        {
            byte[] bytes => Convert.ToHexString(bytes),
            bool flag => flag ? "1" : "0",
            DBNull => "NULL",
            _ => $"{value}",
        };

        var rows = Schema.Tables(store.Database).Except([Schema.Journal]).SelectMany(table => store.Database.Query(
            $"SELECT * FROM {table}",
            row => $"{table}: {string.Join('|', Enumerable.Range(0, row.FieldCount).Select(i => Text(row[i])))}"));
        return [.. rows.Order(StringComparer.Ordinal)];
    }

    internal static void Administer(string sql)
    {
        using var server = new Database(PostgresServer, 60);
        server.Execute(sql);
    }
}
