using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using nietras.SeparatedValues;

namespace Hearthflex.Formats.Tables;

internal static class TableWriter
{
    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>
    /// Writes CSV, or as the name ends gzip or Parquet, and counts the rows. The file appears only once it is whole.
    /// </summary>
    public static long Write(string path, string[] header, IEnumerable<object?[]> rows, CancellationToken cancellation = default)
    {
        var partial = $"{path}.{Path.GetRandomFileName()}.partial";
        var count = 0L;
        try
        {
            if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase))
            {
                using (var file = Create(partial, path))
                {
                    count = ParquetOutput.Write(file, header, rows, Format, cancellation);
                }

                File.Move(partial, path, overwrite: true);
                return count;
            }

            using (var file = Create(partial, path))
            using (Stream content = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                ? new GZipStream(file, CompressionLevel.Fastest) : file)
            {
                count = WriteCsv(content, header, rows, cancellation);
            }

            File.Move(partial, path, overwrite: true);
            return count;
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>Writes CSV, closes the stream, and counts the rows.</summary>
    public static long WriteCsv(
        Stream content, string[] header, IEnumerable<object?[]> rows, CancellationToken cancellation = default)
    {
        using var text = new StreamWriter(content, bufferSize: 1 << 16) { NewLine = "\n" };
        using var writer = new Sep(',').Writer(options => options with { WriteHeader = false, Escape = true }).To(text);
        var count = 0L;
        foreach (var cells in rows.Prepend(header))
        {
            cancellation.ThrowIfCancellationRequested();
            using var row = writer.NewRow(CancellationToken.None);
            for (var i = 0; i < header.Length; i++)
            {
                row[i].Set(Format(cells[i]));
            }

            count++;
        }

        return count - 1;
    }

    private static FileStream Create(string partial, string path)
    {
        try
        {
            return Path.GetFileName(path) == "" || Directory.Exists(path)
                ? throw new IOException("Not a file.")
                : File.Create(partial);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"'{path}' cannot be written. Name a file in a folder that exists and that you may write to.", error);
        }
    }

    private static string Format(object? cell) => cell switch
    {
        null or float.NaN or double.NaN => "",
        Instant time => time.ToDateTimeUtc().ToString("s") + "Z",
        string text when Cells.IsFormula(text) || Cells.Unguard(text).Length < text.Length => "'" + text,
        bool flag => flag ? "true" : "false",
        Enum value => Name(value),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
