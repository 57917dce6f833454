using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Microsoft.Win32.SafeHandles;

namespace Hearthflex.Formats.Meter;

/// <summary>
/// Sorts rows by home in bounded memory: each home's rows are packed into a few bytes each, and move to a
/// temporary file whenever all homes together exceed the budget. Once filled, any thread may read it.
/// </summary>
internal sealed class RowSpool(long budgetBytes = 64 << 20) : IDisposable
{
    /// <summary>More bytes than any packed row takes.</summary>
    private const int LongestRow = 48;

    /// <summary>A value of up to four decimals is packed as a whole number.</summary>
    private const double Scale = 1e4;


    // The flags, which are packed into the lowest bits of a row's time.
    private const int Estimated = 1, InRepeatedHour = 2, WholeDouble = 4, OtherFile = 8, InSkippedHour = 16, FlagBits = 5;

    private readonly Dictionary<string, Telemetry> _tracks = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _channels = [];
    private SafeFileHandle? _file;
    private long _fileLength, _heldBytes;

    public IEnumerable<Telemetry> Tracks => _tracks.Values;

    public Telemetry TrackOf(ReadOnlySpan<char> home)
    {
        if (!_tracks.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(home, out var track))
        {
            track = new Telemetry(home.ToString());
            _tracks.Add(track.Home, track);
        }

        return track;
    }

    /// <summary>The same name has the same number in every file, so that a register runs on from one to the next.</summary>
    public short ChannelOf(string name, bool isExport)
    {
        _channels.TryAdd(name, _channels.Count);
        return (short)(isExport ? ~_channels[name] : _channels[name]);
    }

    public void Add(Telemetry track, in MeterRow row)
    {
        if (track.Buffer.Length - track.Length < LongestRow)
        {
            Grow(track);
        }

        var scaled = Math.Round(row.Value * Scale);
        var isShort = Math.Abs(scaled) < 1e15 && scaled / Scale == row.Value;
        var isOther = row.File != track.LastFile || row.Channel != track.LastChannel;
        var flags = (row.Estimated ? Estimated : 0) + (row.InRepeatedHour ? InRepeatedHour : 0)
            + (isShort ? 0 : WholeDouble) + (isOther ? OtherFile : 0) + (row.InSkippedHour ? InSkippedHour : 0);
        var bytes = track.Buffer;
        var at = Put(bytes, track.Length, ((row.Time - track.LastTime) << FlagBits) + flags);
        at = Put(bytes, at, row.Line - track.LastLine);
        if (isOther)
        {
            at = Put(bytes, at, row.File);
            at = Put(bytes, at, row.Channel);
            track.LastFile = row.File;
            track.LastChannel = row.Channel;
        }

        if (isShort)
        {
            at = Put(bytes, at, (long)scaled);
        }
        else
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(at), row.Value);
            at += sizeof(double);
        }

        track.Length = at;
        track.LastTime = row.Time;
        track.LastLine = row.Line;
        track.Count++;
    }

    /// <summary>A home's rows, in the order they were added.</summary>
    public MeterRow[] Read(Telemetry track)
    {
        var bytes = new byte[track.Spilled.Sum(chunk => chunk.Length) + track.Length];
        var at = 0;
        foreach (var (offset, length) in track.Spilled)
        {
            at += RandomAccess.Read(_file!, bytes.AsSpan(at, length), offset);
        }

        track.Buffer.AsSpan(0, track.Length).CopyTo(bytes.AsSpan(at));
        var rows = new MeterRow[track.Count];
        long time = 0;
        int line = 0, file = 0;
        short channel = 0;
        at = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            var head = Take(bytes, ref at);
            time += head >> FlagBits;
            line += (int)Take(bytes, ref at);
            if ((head & OtherFile) != 0)
            {
                file = (int)Take(bytes, ref at);
                channel = (short)Take(bytes, ref at);
            }

            var isShort = (head & WholeDouble) == 0;
            var value = isShort ? Take(bytes, ref at) / Scale : BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(at));
            at += isShort ? 0 : sizeof(double);
            rows[i] = new MeterRow(time, value, file, line, (head & Estimated) != 0, (head & InRepeatedHour) != 0)
            {
                InSkippedHour = (head & InSkippedHour) != 0,
                Channel = channel,
            };
        }

        return rows;
    }

    public void Dispose() => _file?.Dispose();

    // Zigzag varints: small numbers of either sign take few bytes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(byte[] bytes, int at, long number)
    {
        var bits = (ulong)((number << 1) ^ (number >> 63));
        for (; bits >= 0x80; bits >>= 7)
        {
            bytes[at++] = (byte)(bits | 0x80);
        }

        bytes[at] = (byte)bits;
        return at + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Take(byte[] bytes, ref int at)
    {
        var bits = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            bits |= (bytes[at] & 0x7FUL) << shift;
            if (bytes[at++] < 0x80)
            {
                return (long)(bits >> 1) ^ -(long)(bits & 1);
            }
        }
    }

    private void Grow(Telemetry track)
    {
        if (_heldBytes > budgetBytes)
        {
            Spill();
        }

        var extra = Math.Max(2 * LongestRow, track.Buffer.Length);
        Array.Resize(ref track.Buffer, track.Buffer.Length + extra);
        _heldBytes += extra;
    }

    private void Spill()
    {
        _file ??= File.OpenHandle(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose);
        foreach (var track in Tracks.Where(track => track.Length > 0))
        {
            RandomAccess.Write(_file, track.Buffer.AsSpan(0, track.Length), _fileLength);
            track.Spilled.Add((_fileLength, track.Length));
            _fileLength += track.Length;
            track.Buffer = [];
            track.Length = 0;
        }

        _heldBytes = 0;
    }

    internal sealed class Telemetry(string home)
    {
        public readonly string Home = home;
        public readonly List<(long Offset, int Length)> Spilled = [];
        public byte[] Buffer = [];
        public int Length, Count, LastFile, LastLine;
        public long LastTime;
        public short LastChannel;

        /// <summary>The home whose row last followed one of this home's.</summary>
        public Telemetry? Next;
    }
}
