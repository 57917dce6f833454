using System.Text;
using System.Text.Json;
using Hearthflex.Server.Nodes;

namespace Hearthflex.Server.Dispatch;

/// <summary>
/// The stops that the store has not taken yet, a line of JSON each. Their file is written in full at the start and only ever
/// overwritten, so that a full disk still has room for them. Any thread may use it.
/// </summary>
internal sealed class UnstoredStops(string? path)
{
    /// <summary>Room for some 2,500 stops.</summary>
    private const int ReservedBytes = 256 << 10;

    private readonly Lock _gate = new();
    private volatile Stop[] _all = Read(path);

    public IReadOnlyList<Stop> All => _all;

    /// <summary>Takes the space, and keeps what the file holds.</summary>
    public bool Reserve() => Change(all => all);

    /// <returns>Whether it would outlast a restart.</returns>
    public bool Add(Stop stop) => Change(all => [.. all, stop]);

    public void Remove(Stop stop) => Change(all => Array.FindAll(all, each => !ReferenceEquals(each, stop)));

    private static Stop[] Read(string? path) => File.Exists(path) ? [.. File.ReadLines(path).Select(Parse).OfType<Stop>()] : [];

    // A crash can tear the last line, whose request was then never answered.
    private static Stop? Parse(string line)
    {
        try
        {
            return line.StartsWith('{') ? JsonSerializer.Deserialize<Stop>(line) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private bool Change(Func<Stop[], Stop[]> change)
    {
        lock (_gate)
        {
            _all = change(_all);
            return path is not null && TryWrite(path, string.Concat(_all.Select(stop => JsonSerializer.Serialize(stop) + "\n")));
        }
    }

    private static bool TryWrite(string path, string lines)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write);
            file.Write(Encoding.UTF8.GetBytes(lines.PadRight((int)Math.Max(ReservedBytes, file.Length))));
            file.Flush(flushToDisk: true);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
