namespace Hearthflex.Storage;

/// <summary>A table as the migrations make it.</summary>
/// <param name="Booleans">Which columns are, since SQLite returns them as numbers.</param>
internal sealed record TableLayout(string Name, string[] Columns, bool[] Booleans)
{
    public string Select => $"SELECT {string.Join(", ", Columns)} FROM {Name}";

    /// <summary>Every table but the journal of migrations, each after those that it refers to; and those references.</summary>
    public static (List<TableLayout> Tables, List<Reference> References) Read()
    {
        using var empty = Store.Temporary();
        var tables = new List<TableLayout>();
        var references = new List<Reference>();
        foreach (var name in Schema.Tables(empty.Database).Except([Schema.Journal]))
        {
            var columns = empty.Database.Query(
                "SELECT name, type FROM pragma_table_info(@0)", row => (Name: row.GetString(0), Type: row.GetString(1)), name);
            tables.Add(
                new(name, [.. columns.Select(column => column.Name)], [.. columns.Select(column => column.Type == "BOOLEAN")]));
            references.AddRange(empty.Database.Query(
                """SELECT "from", "table", "to" FROM pragma_foreign_key_list(@0)""",
                row => new Reference(name, row.GetString(0), row.GetString(1), row.GetString(2)),
                name));
        }

        return (tables, references);
    }

    internal sealed record Reference(string Table, string Column, string Parent, string Key);
}
