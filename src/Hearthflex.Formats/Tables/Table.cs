using System.Text;
using nietras.SeparatedValues;

namespace Hearthflex.Formats.Tables;

/// <summary>The one way in for users' tables: a header, then a row at a time, with errors that name the file and line.</summary>
internal sealed class Table : IDisposable
{
    private readonly TextFile _file;
    private readonly SepReader _rows;
    private readonly string[] _keys;

    /// <param name="hasComments">Whether lines that start with # may come before the header.</param>
    public Table(string path, bool hasComments = false)
    {
        Path = path;
        try
        {
            _file = new TextFile(path);
            var header = ReadHeaderLine(hasComments);
            Separator = ",;\t|".MaxBy(mark => header.AsSpan().Count(mark));
            var options = new Sep(Separator).Reader(o => o with { HasHeader = false, Unescape = true, DisableColCountCheck = true });
            using var names = options.FromText(header);
            names.MoveNext();
            Header = [.. names.Current[..].ToStringsArray().Select(name => name.Trim())];
            _keys = [.. Header.Select(Key)];
            _rows = options.From(_file.Reader);
        }
        catch (Exception error)
        {
            _file?.Dispose();
            if (Explain(error) is { } explained)
            {
                throw explained;
            }

            throw;
        }
    }

    public string Path { get; }

    public int Line { get; private set; }

    public char Separator { get; }

    public IReadOnlyList<string> Header { get; }

    public List<string> Comments { get; } = [];

    public double ShareRead => _file.ShareRead;

    /// <summary>The decimal mark that the numbers so far have used.</summary>
    public char? DecimalMark { get; set; }

    /// <summary>A cell of the current row, trimmed. A column that is not there, numbered -1, is empty.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column >= 0 && _rows.Current is var row && column < row.ColCount ? row[column].Span.Trim() : [];

    /// <summary>A name without regard to case, spaces and punctuation: "Temperature (C)" is "temperature_c".</summary>
    public static string Key(string name) => string.Concat(name.Replace('²', '2').Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The column with the first of these names that the table has, or -1.</summary>
    public int Find(params string[] names)
    {
        var key = names.Select(Key).FirstOrDefault(_keys.Contains);
        var column = Array.IndexOf(_keys, key);
        return column == Array.LastIndexOf(_keys, key) ? column : throw Error($"two columns are named '{Header[column]}'. Remove one.");
    }

    public int Require(params string[] names) => Find(names) is >= 0 and var column ? column : throw Error(
        $"there is no column '{names[0]}' among {Quote(string.Join(", ", Header))}. The first line must name the columns.");

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        try
        {
            while (_rows.MoveNext())
            {
                var row = _rows.Current;
                Line++;
                if (row.Span.ContainsAny('\n', '\r'))
                {
                    throw Error("a quotation mark is not closed on its line. Close or remove it.");
                }

                if (!IsBlankFrom(0))
                {
                    return row.ColCount == Header.Count || FitsHeader(row.ColCount) ? true : throw Error(
                        $"the row has {row.ColCount} cells, but the header has {Header.Count}. "
                        + $"Check for a missing or extra '{Separator}'.");
                }
            }

            return false;
        }
        catch (Exception error) when (Explain(error) is { } explained)
        {
            throw explained;
        }
    }

    public InputException Error(string causeAndRemedy) => new($"{Path}, line {Line}: {causeAndRemedy}");

    public InputException Error(int column, string causeAndRemedy) =>
        Error($"{Quote(this[column].ToString())} in column '{Header[column]}' {causeAndRemedy}");

    public void Dispose()
    {
        _rows.Dispose();
        _file.Dispose();
    }

    private static string Quote(string text) => text.Length > 80 ? $"'{text[..80]}…'" : $"'{text}'";

    private bool FitsHeader(int cells) => cells > Header.Count ? IsBlankFrom(Header.Count) : Header.Skip(cells).All(name => name == "");

    private bool IsBlankFrom(int column)
    {
        var row = _rows.Current;
        while (column < row.ColCount && row[column].Span.IsWhiteSpace())
        {
            column++;
        }

        return column == row.ColCount;
    }

    private string ReadHeaderLine(bool hasComments)
    {
        while (_file.Reader.ReadLine() is { } line)
        {
            Line++;
            if (hasComments && line.AsSpan().TrimStart("\" ") is ['#', ..])
            {
                Comments.Add(line);
            }
            else if (line.Any(char.IsLetterOrDigit) && !line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                return line;
            }
        }

        throw new InputException($"{Path}: the file is empty. It needs a header and rows.");
    }

    private InputException? Explain(Exception error) => error switch
    {
        DecoderFallbackException => new($"{Path}: the text is not UTF-8 or UTF-16. Save the file as UTF-8 CSV.", error),
        InvalidDataException => new($"{Path}: the gzip data after line {Line} is damaged or cut short. Fetch the file again.", error),
        NotSupportedException => new($"{Path}: the row after line {Line} has no end. Check for an open quotation mark.", error),
        _ => null,
    };
}
