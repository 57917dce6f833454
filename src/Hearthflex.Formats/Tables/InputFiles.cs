using System.IO.Compression;

namespace Hearthflex.Formats.Tables;

/// <summary>Lists the files in folders and zip archives. One in an archive is named as if that were a folder.</summary>
internal static class InputFiles
{
    private static readonly string[] Endings =
        [".csv", ".tsv", ".txt", ".dat", ".gz", ".zip", ".xlsx", ".xls", ".parquet", ".xml", ".json", ".epw"];

    public static List<string> Expand(IEnumerable<string> paths, Action<Problem> warn) =>
        [.. paths.SelectMany(path => Expand(path, warn))];

    public static bool IsWorkbook(ZipArchive zip) => zip.GetEntry("[Content_Types].xml") is not null;

    private static IEnumerable<string> Expand(string path, Action<Problem> warn)
    {
        var isFolder = Directory.Exists(path);
        if ((isFolder ? InFolder(path) : InArchive(path))?.Take(Limits.Files + 1).ToList() is not { } names)
        {
            return [path];
        }

        if (names.Count > Limits.Files || names.Exists(name => name.Split('/', '\\').Length > Limits.FolderDepth))
        {
            throw new InputException(
                $"{path}: there are over {Limits.Files:N0} files, or over {Limits.FolderDepth} levels of folders. "
                + $"Name a part of it.");
        }

        names.RemoveAll(name => name.Split('/', '\\').Any(part => part is ['.', not '.', ..] or ['~', '$', ..] or "__MACOSX"));
        var known = names.Order(StringComparer.Ordinal)
            .ToLookup(name => Endings.Contains(Path.GetExtension(name).ToLowerInvariant()));
        if (known[false].Any())
        {
            warn($"{path}: {known[false].Count():N0} of its files, such as '{known[false].First()}', "
                + "are of no known kind and were left out.");
        }

        return known[true].Any()
            ? known[true].Select(name => Path.Join(path, name)).SelectMany(file => isFolder ? Expand(file, warn) : [file])
            : throw new InputException($"{path}: no file in it ends in {string.Join(", ", Endings)}. Name the files themselves.");
    }

    private static IEnumerable<string> InFolder(string path) => Directory
        .EnumerateFiles(
            path, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = Limits.FolderDepth })
        .Select(file => Path.GetRelativePath(path, file));

    private static List<string>? InArchive(string path)
    {
        try
        {
            // A pipe has no length, and must not be read from here.
            using var file = File.Exists(path) && new FileInfo(path).Length > 0 ? File.OpenRead(path) : null;
            using var zip = file is { CanSeek: true } && FileContent.Head(file) is [0x50, 0x4B, 3, 4]
                ? new ZipArchive(file)
                : null;
            if (zip is null || IsWorkbook(zip))
            {
                return null;
            }

            FileContent.CheckExpansion(zip, file!.Length, path);
            List<string> names = [.. zip.Entries.Where(entry => entry.Name != "").Select(entry => entry.FullName)];
            return names.Distinct().Count() == names.Count ? names
                : throw new InputException($"{path}: two files in the archive have the same name. Unpack and rename them.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            // Opening it as a file explains the fault.
            return null;
        }
    }
}
