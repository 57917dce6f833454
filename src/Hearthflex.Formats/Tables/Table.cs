using System.Text;
using nietras.SeparatedValues;

namespace Hearthflex.Formats.Tables;

/// <summary>The one way in for users' tables: a header, then a row at a time, with errors that name the file and line.</summary>
internal sealed class Table : IDisposable
{
    /// <summary>Enough to get past any notes above the header, and to tell the separator.</summary>
    private const int PeekLines = 400;

    /// <summary>Bounds that look where a file has a column for each home.</summary>
    private const int PeekChars = 2_000_000;

    private readonly TextFile _file;
    private readonly SepReader _rows;
    private readonly ImportOptions _options;
    private readonly string[] _headerKeys;
    private string[] _keys = [];
    private DateOrder? _dates;
    private bool _hasWarnedOfSpelling;

    /// <param name="headerNames">For a table that is no time series: names of which its header has one.</param>
    public Table(string path, ImportOptions? options = null, params string[] headerNames)
    {
        Path = path;
        _options = options ?? new();
        _headerKeys = Array.ConvertAll(headerNames, Key);
        try
        {
            _file = new TextFile(path, _options.Warn);
            var lines = _file.FirstLines(PeekLines, PeekChars);
            var layout = Layout.Find(lines, _headerKeys)
                ?? throw new InputException($"{path}: the file is empty. It needs a header and rows.");
            Separator = layout.Separator;
            DateColumn = layout.DateColumn;
            Line = layout.HeaderRow + 1;
            _dates = _options.Dates;
            var withUnits = layout.HeaderWithUnits();
            SetHeader(withUnits ?? layout.Rows[layout.HeaderRow]);
            Line += withUnits is null ? 0 : 1;
            Notes = layout.Rows[..layout.HeaderRow].FindAll(row => row.Any(cell => cell != ""));
            Peek = layout.Rows[Line..].FindAll(row => row.Any(cell => cell != "") && Classify(row) == RowKind.Data);
            Numbers = new Numbers(this, _options.Decimal);
            for (var i = 0; i < Line; i++)
            {
                _file.Reader.ReadLine();
            }

            _rows = Layout.Options(Separator).From(_file.Reader);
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

    public IReadOnlyList<string> Header { get; private set; } = [];

    /// <summary>The cells of the lines above the header, which may hold the unit or the meter's id.</summary>
    public IReadOnlyList<string[]> Notes { get; }

    /// <summary>The first few hundred rows of data. A row may be shorter than the header.</summary>
    public IReadOnlyList<string[]> Peek { get; }

    /// <summary>Lets a later header of the same width replace <see cref="Header"/>, which is otherwise refused.</summary>
    public bool AllowsSections { get; set; }

    /// <summary>A last cell of the header that names the table, and so has no cells below it.</summary>
    public string? HeaderLabel { get; set; }

    /// <summary>How often the header has changed.</summary>
    public int Section { get; private set; }

    /// <summary>A column that has a date in every row, or -1.</summary>
    public int DateColumn { get; }

    public Numbers Numbers { get; }

    public double ShareRead => _file.ShareRead;

    /// <summary>A cell of the current row, trimmed. A column that is not there, numbered -1, is empty.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            // Nearly every cell has nothing to take off, and this runs several times a row.
            var row = _rows.Current;
            var cell = (uint)column < (uint)row.ColCount ? row[column].Span : [];
            return cell is [> '\'' and <= 'z' and not '=', .., > ' ' and <= 'z'] ? cell : Cells.Unguard(cell.Trim());
        }
    }

    /// <summary>A name without regard to case, spaces and punctuation: "Temperature (C)" is "temperature_c".</summary>
    public static string Key(string name) => string.Concat(name.Replace('²', '2').Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The column with the first of these names that the table has, or -1.</summary>
    public int Find(params string[] names)
    {
        var key = names.Select(Key).FirstOrDefault(_keys.Contains);
        var column = Array.IndexOf(_keys, key);
        return column == Array.LastIndexOf(_keys, key)
            ? column
            : throw Error($"two columns are named '{Header[column]}'. Remove one.");
    }

    public int Require(params string[] names) => Find(names) is >= 0 and var column ? column : throw Error(
        $"there is no column '{names[0]}' among {Quote(string.Join(", ", Header))}. "
        + $"A line above the rows must name the columns.");

    /// <summary>A column's cells in <see cref="Peek"/> that are not empty.</summary>
    public IEnumerable<string> Sample(int column) =>
        Peek.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell != "");

    /// <summary>A column's cells in the whole file, which is read anew.</summary>
    public IEnumerable<string> Scan(int column)
    {
        using var again = new Table(Path, _options, _headerKeys) { AllowsSections = true };
        while (again.Next())
        {
            yield return again[column].ToString();
        }
    }

    /// <summary>Whether the day or the month comes first, which any one date of the file may settle.</summary>
    public DateOrder DateOrder(int column) => _dates
        ??= Peek.SelectMany(row => row).Concat(Scan(column)).Select(LooseStamp.OrderOf).FirstOrDefault(order => order is not null)
        ?? throw Error(column, $"may have the day or the month first, and no date in the file tells. "
            + $"Give {Input.Dates:dmy} or {Input.Dates:mdy}.");

    /// <summary>Moves to the next row of data, past blank lines, notes, totals and repeated headers.</summary>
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

                var cells = row.ColCount;
                var isDated = DateColumn >= 0 && cells > Math.Max(1, DateColumn)
                    && row[DateColumn].Span is [>= '0' and <= '9', ..];
                if (isDated || IsData())
                {
                    if (cells != _keys.Length)
                    {
                        CheckWidth(cells);
                    }

                    return true;
                }
            }

            return false;
        }
        catch (Exception error) when (Explain(error) is { } explained)
        {
            throw explained;
        }
    }

    /// <summary>Warns, once, of an id that another code page would have spelt differently.</summary>
    public void CheckSpelling(string id)
    {
        if (_file.HasGuessedEncoding && !_hasWarnedOfSpelling && !Ascii.IsValid(id))
        {
            _hasWarnedOfSpelling = true;
            _options.Warn?.Invoke(
                $"{Path}: the text is not UTF-8, and was read as Windows-1252. "
                + $"If the name {Quote(id)} is wrong, save the file as UTF-8.");
        }
    }

    public InputException Error(Problem causeAndRemedy) =>
        new(causeAndRemedy.Code ?? ProblemCode.BadFile, $"{Path}, line {Line}: {causeAndRemedy}");

    public InputException Error(int column, Problem causeAndRemedy) =>
        Error($"{Quote(this[column].ToString())} in column '{Header[column]}' {causeAndRemedy}");

    public void Dispose()
    {
        _rows.Dispose();
        _file.Dispose();
    }

    private static string Quote(string text) => text.Length > 80 ? $"'{text[..80]}…'" : $"'{text}'";

    private void CheckWidth(int cells)
    {
        var fits = cells > Header.Count
            ? IsBlankFrom(Header.Count)
            : Header.Skip(cells).All(name => name == "" || name == HeaderLabel);
        if (!fits)
        {
            throw Error(
                $"the row has {cells} cells, but the header has {Header.Count}. Check for a missing or extra '{Separator}'.");
        }
    }

    private bool IsBlankFrom(int column)
    {
        var row = _rows.Current;
        while (column < row.ColCount && row[column].Span.IsWhiteSpace())
        {
            column++;
        }

        return column == row.ColCount;
    }

    private void SetHeader(string[] names)
    {
        Header = names.Length <= Limits.Columns ? Array.ConvertAll(names, name => Cells.Unguard(name).ToString())
            : throw Error($"the table has over {Limits.Columns:N0} columns. Split it, or write one row for each home and time.");
        _keys = [.. Header.Select(Key)];
    }

    private RowKind Classify(string[] row) => RowKinds.Of(row, _keys, DateColumn);

    private bool IsData()
    {
        if (this[DateColumn] is [>= '0' and <= '9', ..] && _rows.Current.ColCount > 1)
        {
            return true;
        }

        if (IsBlankFrom(0))
        {
            return false;
        }

        var cells = Array.ConvertAll(_rows.Current[..].ToStringsArray(), cell => cell.Trim());
        var kind = Classify(cells);
        if (kind == RowKind.OtherHeader)
        {
            SetHeader(AllowsSections
                ? cells : throw Error("a table with other columns begins here. Save each table as a file of its own."));
            Section++;
        }

        return kind == RowKind.Data;
    }

    private InputException? Explain(Exception error) => error switch
    {
        DecoderFallbackException => new($"{Path}: the text is not UTF-8 or UTF-16. Save the file as UTF-8 CSV.", error),
        InvalidDataException =>
            new($"{Path}: the gzip data after line {Line} is damaged or cut short. Fetch the file again.", error),
        NotSupportedException => new($"{Path}: the row after line {Line} has no end. Check for an open quotation mark.", error),
        _ => null,
    };
}
