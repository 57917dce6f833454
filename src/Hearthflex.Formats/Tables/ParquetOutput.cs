using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Hearthflex.Formats.Tables;

/// <summary>
/// Writes rows as Parquet. The first row group decides each column's type; one that is empty or mixed there is text.
/// </summary>
internal static class ParquetOutput
{
    /// <summary>A row group is held in memory until it is written.</summary>
    private const int GroupRows = 250_000;

    /// <param name="format">A cell as text; empty for a missing value.</param>
    public static long Write(
        Stream file, string[] header, IEnumerable<object?[]> rows, Func<object?, string> format,
        CancellationToken cancellation) =>
        Task.Run(() => WriteAsync(file, header, rows, format, cancellation), cancellation).GetAwaiter().GetResult();

    private static async Task<long> WriteAsync(
        Stream file, string[] header, IEnumerable<object?[]> rows, Func<object?, string> format, CancellationToken cancellation)
    {
        using var groups = rows.Chunk(GroupRows).GetEnumerator();
        var group = groups.MoveNext() ? groups.Current : [];
        DataField[] fields = [.. header.Select((name, i) => Field(name, [.. group.Select(row => row[i]).OfType<object>()]))];
        await using var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(fields), file, cancellationToken: cancellation);
        var count = 0L;
        for (; group.Length > 0; group = groups.MoveNext() ? groups.Current : [])
        {
            using var columns = writer.CreateRowGroup();
            for (var i = 0; i < fields.Length; i++)
            {
                var field = fields[i];
                var cells = group.Select(row => row[i]);
                Task Write<T>(Func<object?, T?> convert)
                    where T : struct =>
                        columns.WriteAsync<T>(field, cells.Select(convert).ToArray(), cancellationToken: cancellation);
                await (field is DateTimeDataField ? Write(cell => ((Instant?)cell)?.ToDateTimeUtc())
                    : field.ClrType == typeof(double) ? Write(Number)
                    : field.ClrType == typeof(bool) ? Write(cell => (bool?)cell)
                    : columns.WriteAsync(
                        field, cells.Select(cell => format(cell) is { Length: > 0 } text ? text : null).ToArray()));
            }

            count += group.Length;
        }

        return count;
    }

    private static DataField Field(string name, List<object> cells) =>
        cells.Count == 0 ? new DataField<string>(name)
        : cells.TrueForAll(cell => cell is Instant)
            ? new DateTimeDataField(
                name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Millis, isNullable: true)
        : cells.TrueForAll(cell => cell is float or double or decimal or int or long) ? new DataField<double?>(name)
        : cells.TrueForAll(cell => cell is bool) ? new DataField<bool?>(name)
        : new DataField<string>(name);

    private static double? Number(object? cell) => cell switch
    {
        null or float.NaN or double.NaN => null,

        // By way of its digits, so that 0.1 does not become 0.10000000149.
        float single => double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        _ => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
    };
}
