using System.IO.Compression;

namespace Hearthflex.Formats.Tables;

/// <summary>Opens a file, a file in a zip archive or a workbook's sheet. Workbooks and Parquet come out as CSV.</summary>
internal static class FileContent
{
    public static FileStream Open(string path, Action<Problem>? warn)
    {
        var outer = path;
        while (!Path.Exists(outer) && Path.GetDirectoryName(outer) is { Length: > 0 } parent)
        {
            outer = parent;
        }

        return File.Exists(outer) && outer != path
            ? Unwrap(OpenFile(outer), path, path[(outer.Length + 1)..], inArchive: false, warn)
            : Unwrap(OpenFile(path), path, null, inArchive: false, warn);
    }

    public static byte[] Head(Stream stream)
    {
        var head = new byte[4];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    public static void CheckExpansion(ZipArchive zip, long bytes, string path)
    {
        if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.Expanded(bytes))
        {
            throw Limits.TooExpanded(path);
        }
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "this is a folder. Name the files in it"
                : File.Exists(path) ? "the file cannot be opened. Check its permissions"
                : "there is no such file. Check the name";
            throw new InputException($"{path}: {cause}.", error);
        }
    }

    private static FileStream Unwrap(FileStream file, string path, string? part, bool inArchive, Action<Problem>? warn)
    {
        FileStream? content = null;
        try
        {
            if (!file.CanSeek || file.Length > Limits.Bytes)
            {
                throw new InputException(file.CanSeek
                    ? $"{path}: the file is over {Limits.Bytes >> 30} GB. Split it."
                    : $"{path}: a pipe cannot be read. Save it to a file first.");
            }

            var head = Head(file);
            file.Position = 0;
            return content = head switch
            {
                [0x50, 0x4B, 3, 4] => FromZip(file, path, part, inArchive, warn),
                [0xD0, 0xCF, 0x11, 0xE0] => Temporary(csv => BinaryTables.CopyWorkbook(file, csv, path, part, warn)),
                _ when part is not null => throw new InputException($"{path}: there is no such file. Check the name."),
                [0x50, 0x41, 0x52, 0x31] => Temporary(csv => BinaryTables.CopyParquet(file, csv, path)),
                _ => file,
            };
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The libraries meet a damaged file with every kind of exception.
            throw new InputException(
                $"{path}: the file is damaged, cut short or locked. Fetch it again, or save it as CSV. ({error.Message})", error);
        }
        finally
        {
            if (content != file)
            {
                file.Dispose();
            }
        }
    }

    private static FileStream FromZip(FileStream file, string path, string? part, bool inArchive, Action<Problem>? warn)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        CheckExpansion(zip, file.Length, path);
        if (InputFiles.IsWorkbook(zip))
        {
            file.Position = 0;
            return Temporary(csv => BinaryTables.CopyWorkbook(file, csv, path, part, warn));
        }

        var entry = inArchive
            ? throw new InputException($"{path}: an archive within an archive is not read. Unpack the outer one.")
            : zip.Entries.Where(entry => entry.Name != "" && (part is null || entry.FullName == part)).ToList() is [var only]
            ? only
            : throw new InputException($"{path}: this names no single file of the archive. Write it as archive.zip/file.csv.");
        return Unwrap(Temporary(copy => Extract(entry, copy)), path, null, inArchive: true, warn);
    }

    // ZipArchive does not check what it unpacks, and a changed digit would pass for a reading.
    private static void Extract(ZipArchiveEntry entry, Stream copy)
    {
        using var content = entry.Open();
        var sum = new System.IO.Hashing.Crc32();
        var block = new byte[1 << 16];
        while (copy.Position <= entry.Length && content.Read(block) is > 0 and var length)
        {
            sum.Append(block.AsSpan(0, length));
            copy.Write(block, 0, length);
        }

        if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException("Its checksum is wrong.");
        }
    }

    private static FileStream Temporary(Action<Stream> fill)
    {
        var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        try
        {
            fill(file);
            file.Position = 0;
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
