using System.IO.Compression;
using System.Text;

namespace Hearthflex.Formats.Tables;

/// <summary>A file as text, whatever its compression and encoding, which are told from its first bytes.</summary>
internal sealed class TextFile : IDisposable
{
    private readonly FileStream _file;
    private readonly string _path;
    private readonly Utf8OrWindows1252 _fallback = new();

    // Without this a gzip file that was cut short reads as if it were whole.
    static TextFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public TextFile(string path, Action<Problem>? warn = null)
    {
        _path = path;
        _file = FileContent.Open(path, warn);
        try
        {
            Reader = Decode(path);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public TextReader Reader { get; private set; }

    /// <inheritdoc cref="Utf8OrWindows1252.HasGuessed"/>
    public bool HasGuessedEncoding => _fallback.HasGuessed;

    public double ShareRead => (double)_file.Position / Math.Max(1, _file.Length);

    /// <summary>Looks ahead: <see cref="Reader"/> then starts at the beginning again.</summary>
    public List<string> FirstLines(int count, int chars)
    {
        var text = new StringBuilder();
        var block = new char[1 << 14];
        var ends = 0;
        var length = 1;
        while (ends <= count && (ends < 30 || text.Length < chars) && text.Length <= 2 * Limits.LineChars
            && (length = Reader.Read(block)) > 0)
        {
            text.Append(block, 0, length);
            ends += Math.Max(block.AsSpan(0, length).Count('\n'), block.AsSpan(0, length).Count('\r'));
        }

        List<string> lines = [.. text.Replace("\r\n", "\n").ToString().Split('\n', '\r')];
        if (lines.Exists(line => line.Length > Limits.LineChars))
        {
            throw new InputException(
                $"{_path}: a line has over {Limits.LineChars:N0} characters. Check that the file is a table.");
        }

        Reader = Decode(_path);
        return lines[..Math.Min(count, length > 0 ? lines.Count - 1 : lines.Count)];
    }

    public void Dispose()
    {
        Reader.Dispose();
        _file.Dispose();
    }

    private StreamReader Decode(string path)
    {
        _file.Position = 0;
        var zipped = FileContent.Head(_file) is [0x1F, 0x8B, ..];
        Stream Content()
        {
            _file.Position = 0;
            return zipped ? new BoundedGzip(_file, path) : _file;
        }

        Encoding encoding = FileContent.Head(Content()) switch
        {
            [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] or [0x50, 0x41, 0x52, 0x31] or [0x1F, 0x8B, ..] =>
                throw new InputException($"{path}: this is a compressed file within gzip. Unpack it first."),
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => _fallback.Encoding,
        };
        return new StreamReader(Content(), encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    private sealed class BoundedGzip(Stream file, string path) : GZipStream(file, CompressionMode.Decompress, leaveOpen: true)
    {
        private long _left = Limits.Expanded(file.Length);

        // GZipStream sends a subclass's other ways of reading here.
        public override int Read(byte[] buffer, int offset, int count)
        {
            var length = base.Read(buffer, offset, count);
            return (_left -= length) >= 0 ? length : throw Limits.TooExpanded(path);
        }
    }
}
