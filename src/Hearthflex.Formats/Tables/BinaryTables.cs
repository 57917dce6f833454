using System.Globalization;
using System.Text;
using ExcelDataReader;
using Parquet;
using Parquet.Schema;
using Parquet.Serialization;

namespace Hearthflex.Formats.Tables;

/// <summary>Copies workbooks and Parquet as CSV, so that every table is understood by the same rules.</summary>
internal static class BinaryTables
{
    /// <summary>A sheet no longer than a day of hours and a header is taken for notes, if another is longer.</summary>
    private const int MostRowsOfNotes = 25;

    // ExcelDataReader asks for Windows-1252 by number.
    static BinaryTables() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static void CopyWorkbook(Stream file, Stream csv, string path, string? sheet, Action<Problem>? warn)
    {
        using var book = ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
        var sheets = new List<(string Name, int Rows)>();
        do
        {
            sheets.Add((book.Name, book.VisibleState == "visible" && book.FieldCount > 0 ? book.RowCount : 0));
        }
        while (book.NextResult());

        var least = sheets.Exists(each => each.Rows > MostRowsOfNotes) ? MostRowsOfNotes : 0;
        if (sheets.FindAll(each => sheet is null ? each.Rows > least : each.Name == sheet) is not [var chosen])
        {
            throw new InputException(
                $"{path}: it is not clear which sheet holds the table: {string.Join(", ", sheets.Select(each => each.Name))}. "
                + "Name one after the file, as in book.xlsx/Sheet1.");
        }

        var leftOut = sheets.Where(each => each != chosen && each.Rows > 0).Select(each => $"'{each.Name}'").ToList();
        if (sheet is null && leftOut.Count > 0)
        {
            warn?.Invoke($"{path}: only the sheet '{chosen.Name}' was read, "
                + $"and shorter ones were left out: {string.Join(", ", leftOut)}. "
                + "If one holds data, name it after the file, as in book.xlsx/Sheet2.");
        }

        book.Reset();
        for (var i = sheets.IndexOf(chosen); i > 0; i--)
        {
            book.NextResult();
        }

        using var text = new StreamWriter(csv, bufferSize: 1 << 16, leaveOpen: true);
        while (book.Read())
        {
            text.WriteLine(
                string.Join(',', Enumerable.Range(0, book.FieldCount).Select(i => Format(book.GetValue(i), isUtc: false))));
            CheckSize(file, csv, path);
        }
    }

    public static void CopyParquet(Stream file, Stream csv, string path) =>
        Task.Run(() => CopyParquetAsync(file, csv, path)).GetAwaiter().GetResult();

    private static async Task CopyParquetAsync(Stream file, Stream csv, string path)
    {
        await using var reader = await ParquetReader.CreateAsync(file, leaveStreamOpen: true);
        if (reader.Schema.Fields.FirstOrDefault(field => field is not DataField { IsArray: false }) is { } nested)
        {
            throw new InputException($"{path}: the column '{nested.Name}' is nested. Save the table with plain columns only.");
        }

        var fields = reader.Schema.DataFields;
        if (reader.RowGroups.Any(group => (double)group.RowCount * fields.Length > Limits.CellsInRowGroup))
        {
            throw new InputException(
                $"{path}: a row group has over {Limits.CellsInRowGroup:N0} cells. Save the file with smaller row groups.");
        }

        await using var text = new StreamWriter(csv, bufferSize: 1 << 16, leaveOpen: true);
        text.WriteLine(string.Join(',', fields.Select(field => Format(field.Name, isUtc: false))));
        for (var group = 0; group < reader.RowGroupCount; group++)
        {
            foreach (var row in (await ParquetSerializer.DeserializeUntypedAsync(file, rowGroupIndex: group)).Data)
            {
                text.WriteLine(string.Join(',', fields.Select(field =>
                    Format(row.GetValueOrDefault(field.Name),
                        field is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not DateTimeFormat.Date }))));
                CheckSize(file, csv, path);
            }
        }
    }

    private static void CheckSize(Stream file, Stream csv, string path)
    {
        if (csv.Position > Limits.BytesOfAnyExpansion && csv.Position > Limits.Expanded(file.Length))
        {
            throw Limits.TooExpanded(path);
        }
    }

    private static string Format(object? cell, bool isUtc) => cell switch
    {
        // A spreadsheet keeps a time of day as a part of its day zero, and drifts by milliseconds when filled down.
        DateTime { Year: < 1901 } clock =>
            Format(clock.Year < 1900 ? clock.TimeOfDay : clock - new DateTime(1899, 12, 31), isUtc),
        TimeSpan span when span + TimeSpan.FromSeconds(0.5) is var clock => $"{(int)clock.TotalHours:00}:{clock:mm\\:ss}",
        DateTime time => time.AddSeconds(0.5).ToString("s") + (isUtc ? "Z" : ""),
        DateTimeOffset time => Format(time.UtcDateTime, isUtc: true),
        DateOnly day => day.ToString("O"),
        string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"",
        byte[] bytes => Format(Encoding.UTF8.GetString(bytes), isUtc),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
