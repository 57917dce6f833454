using System.Globalization;
using Npgsql;

namespace Hearthflex.Storage.Engines;

/// <summary>Inserts many rows by PostgreSQL's binary COPY.</summary>
internal static class BulkInsert
{
    /// <summary>COPY takes up to six round trips to set up, and a batch of statements one.</summary>
    private const int FewestRows = 100;

    /// <returns>False, with nothing changed, if the rows must be sent one by one.</returns>
    public static bool Try(NpgsqlConnection connection, Insert insert, object?[][] rows)
    {
        if (rows.Length < FewestRows)
        {
            return false;
        }

        var table = insert.Table;
        var columns = Columns(connection, table, insert.Columns ?? "*")[..insert.Count];
        var names = string.Join(", ", columns.Select(column => column.Name));
        if (insert.OnConflict is null)
        {
            Copy(connection, $"{table} ({names})", columns, rows);
            return true;
        }

        // One table serves the whole transaction: each new one would hold locks until the end, and their number is limited.
        var incoming = $"pg_temp.incoming_{table}";
        Run(connection, $"CREATE TEMP TABLE IF NOT EXISTS {incoming} ON COMMIT DROP AS TABLE {table} WITH NO DATA");
        Run(connection, $"TRUNCATE {incoming}");
        Copy(connection, $"{incoming} ({names})", columns, rows);

        // One statement may not update a row twice, and each repeat must see the one before it.
        if (insert.Key is not null
            && Run(connection, $"SELECT TRUE FROM {incoming} GROUP BY {insert.Key} HAVING COUNT(*) > 1 LIMIT 1") is true)
        {
            return false;
        }

        Run(connection, $"INSERT INTO {table} ({names}) SELECT {names} FROM {incoming} {insert.OnConflict}");
        return true;
    }

    private static (string Name, Type Type)[] Columns(NpgsqlConnection connection, string table, string names)
    {
        using var command = new NpgsqlCommand($"SELECT {names} FROM {table} LIMIT 0", connection);
        using var reader = command.ExecuteReader();
        return [.. Enumerable.Range(0, reader.FieldCount).Select(i => ($"\"{reader.GetName(i)}\"", reader.GetFieldType(i)))];
    }

    private static void Copy(NpgsqlConnection connection, string target, (string Name, Type Type)[] columns, object?[][] rows)
    {
        using var writer = connection.BeginBinaryImport($"COPY {target} FROM STDIN (FORMAT BINARY)");
        writer.Timeout = TimeSpan.FromSeconds(connection.CommandTimeout);
        foreach (var values in rows)
        {
            writer.StartRow();
            for (var i = 0; i < columns.Length; i++)
            {
                var value = Parameters.Stored(values[i]);
                if (value is DBNull)
                {
                    writer.WriteNull();
                }
                else
                {
                    // COPY converts nothing: it would take the bits of a whole number for those of a double.
                    writer.Write(Convert.ChangeType(value, columns[i].Type, CultureInfo.InvariantCulture));
                }
            }
        }

        writer.Complete();
    }

    private static object? Run(NpgsqlConnection connection, string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
