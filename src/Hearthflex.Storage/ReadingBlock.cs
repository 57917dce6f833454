using System.Runtime.InteropServices;
using Hearthflex.Series;
using ZstdSharp;

namespace Hearthflex.Storage;

/// <summary>
/// The stored form of readings. Compressed by zstd, little-endian: every value as a float, then the runs of
/// consecutive readings that share their length and flag.
/// </summary>
internal static class ReadingBlock
{
    [ThreadStatic]
    private static Compressor? _compressor;

    [ThreadStatic]
    private static Decompressor? _decompressor;

    public static byte[] Encode(ReadOnlySpan<Reading> readings)
    {
        var values = new float[readings.Length];
        var runs = new List<Run>();
        for (int i = 0, from = 0; i < readings.Length; i++)
        {
            var reading = readings[i];
            values[i] = reading.Kw;
            if (i + 1 == readings.Length || !Continues(reading, readings[i + 1]))
            {
                runs.Add(new Run(readings[from].Start, i + 1 - from, reading.Seconds, (ushort)(reading.Estimated ? 1 : 0)));
                from = i + 1;
            }
        }

        byte[] bytes = [.. MemoryMarshal.AsBytes(values.AsSpan()), .. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(runs))];
        if (_compressor is null)
        {
            // Without a checksum a flipped bit would pass for another reading.
            _compressor = new Compressor(level: 1);
            _compressor.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        }

        return _compressor.Wrap(bytes).ToArray();
    }

    /// <summary>Fills <paramref name="readings"/>, whose length must be the block's number of readings.</summary>
    public static void Decode(byte[] block, Span<Reading> readings)
    {
        try
        {
            Unpack(block, readings);
        }
        catch (Exception error)
            when (error is ZstdException or InvalidDataException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InputException($"Some readings in the store are damaged. {Remedy.CheckStore} says which.", error);
        }
    }

    private static bool Continues(Reading reading, Reading next) =>
        next.Start == reading.End && next.Seconds == reading.Seconds && next.Estimated == reading.Estimated;

    private static void Unpack(byte[] block, Span<Reading> readings)
    {
        var bytes = (_decompressor ??= new Decompressor()).Unwrap(block);
        var values = MemoryMarshal.Cast<byte, float>(bytes);
        var next = 0;
        foreach (var run in MemoryMarshal.Cast<byte, Run>(bytes[(readings.Length * sizeof(float))..]))
        {
            for (var i = 0L; i < run.Count; i++, next++)
            {
                readings[next] = new Reading(run.Start + i * run.Seconds, values[next], run.Seconds, run.Flags != 0);
            }
        }

        if (next != readings.Length)
        {
            throw new InvalidDataException($"The block holds {next} readings, not {readings.Length}.");
        }
    }

    private readonly record struct Run(long Start, int Count, ushort Seconds, ushort Flags);
}
