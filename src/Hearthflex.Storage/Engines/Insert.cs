namespace Hearthflex.Storage.Engines;

/// <summary>An INSERT in its parts, so that PostgreSQL can take many rows by COPY.</summary>
/// <param name="Count">How many values a row has. They fill the table's first columns, unless those are named.</param>
internal sealed record Insert(string Table, int Count)
{
    public Insert(string table, IReadOnlyList<string> columns)
        : this(table, columns.Count) => Columns = string.Join(", ", columns);

    public string? Columns { get; }

    /// <summary>The columns by which a row replaces one that is there.</summary>
    public string? Key { get; private init; }

    /// <summary>The ON CONFLICT clause; null where a repeated key is an error.</summary>
    public string? OnConflict { get; private init; }

    public string Sql
    {
        get
        {
            var target = Columns is null ? Table : $"{Table} ({Columns})";
            return $"INSERT INTO {target} VALUES ({Parameters.Names(Count)}) {OnConflict}".TrimEnd();
        }
    }

    public Insert OrIgnore() => this with { OnConflict = "ON CONFLICT DO NOTHING" };

    /// <param name="set">The assignments, and any WHERE. They see the new row as <c>excluded</c>, and take no parameters.</param>
    public Insert OrUpdate(string key, string set) =>
        this with { Key = key, OnConflict = $"ON CONFLICT ({key}) DO UPDATE SET {set}" };
}
