using System.Text;

namespace Hearthflex.Formats.Tables;

/// <summary>Reads bytes that are not UTF-8 as Windows-1252, whose first accent may come anywhere in a file.</summary>
internal sealed class Utf8OrWindows1252 : DecoderFallback
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public Encoding Encoding => Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, this);

    /// <summary>Whether any bytes so far were not UTF-8.</summary>
    public bool HasGuessed { get; private set; }

    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private sealed class Buffer(Utf8OrWindows1252 owner) : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.HasGuessed = true;
            _text = Windows1252.GetString(bytesUnknown);
            _next = 0;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

        public override bool MovePrevious() => _next > 0 && --_next >= 0;
    }
}
