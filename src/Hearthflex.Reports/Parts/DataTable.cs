namespace Hearthflex.Reports.Parts;

/// <param name="Decimals">Set for a column of numbers.</param>
internal sealed record Column(string Name, string? Unit = null, int? Decimals = null);

/// <param name="Cells">Text, numbers, or null for what is not known.</param>
/// <param name="Panel">The id of a panel that the first cell opens.</param>
internal sealed record Row(IReadOnlyList<object?> Cells, string? Panel = null);

/// <summary>A table that the browser sorts, searches and pages, so that only one page of it is ever laid out.</summary>
internal sealed record DataTable(string Name, IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows)
{
    /// <summary>Rows that fit on a screen beside a chart.</summary>
    public const int PageSize = 12;

    public object Data() => new
    {
        pageSize = PageSize,
        decimals = Columns.Select(column => column.Decimals),
        rows = Rows.Select(row => row.Cells.Zip(Columns, Rounded).Append(row.Panel)),
    };

    private static object? Rounded(object? cell, Column column) =>
        cell is not double number ? cell : double.IsFinite(number) ? Math.Round(number, column.Decimals ?? 2) : null;
}
