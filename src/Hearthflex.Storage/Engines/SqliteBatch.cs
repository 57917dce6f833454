using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Hearthflex.Storage.Engines;

/// <summary>
/// Runs one statement for many rows, in a transaction that holds the lock. A SqliteCommand would look each parameter
/// up by its name
/// for every row, which takes as long as the writing.
/// </summary>
internal static class SqliteBatch
{
    public static void Run(SqliteConnection connection, string sql, IEnumerable<object?[]> rows)
    {
        var database = connection.Handle;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(database, sql, out var prepared), database);
        using var statement = prepared;

        // For each of SQLite's parameters, which it numbers from 1 as they first appear, the n of its name @n.
        var places = Enumerable.Range(1, raw.sqlite3_bind_parameter_count(statement))
            .Select(
                index => int.Parse(raw.sqlite3_bind_parameter_name(statement, index).utf8_to_string().AsSpan(1), provider: null))
            .ToArray();
        foreach (var values in rows)
        {
            for (var i = 0; i < places.Length; i++)
            {
                SqliteException.ThrowExceptionForRC(Bind(statement, i + 1, Parameters.Stored(values[places[i]])), database);
            }

            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(statement), database);
            SqliteException.ThrowExceptionForRC(raw.sqlite3_reset(statement), database);
        }
    }

    private static int Bind(sqlite3_stmt statement, int index, object value) => value switch
    {
        DBNull => raw.sqlite3_bind_null(statement, index),
        long number => raw.sqlite3_bind_int64(statement, index, number),
        string text => raw.sqlite3_bind_text(statement, index, text),
        double number => raw.sqlite3_bind_double(statement, index, number),
        bool flag => raw.sqlite3_bind_int64(statement, index, flag ? 1 : 0),
        byte[] bytes => raw.sqlite3_bind_blob(statement, index, bytes),
        _ => throw new ArgumentException($"A {value.GetType()} cannot be stored.", nameof(value)),
    };
}
