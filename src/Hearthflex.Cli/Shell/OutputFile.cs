namespace Hearthflex.Cli.Shell;

/// <summary>A file that is known to be writable before the work that fills it begins.</summary>
internal sealed class OutputFile
{
    public OutputFile(string path)
    {
        FullPath = Path.GetFullPath(path);
        try
        {
            if (Directory.Exists(FullPath))
            {
                throw new IOException("Not a file.");
            }

            File.Create(Partial(), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"'{path}' cannot be written. Name a file in a folder that exists and that you may write to.", error);
        }
    }

    public string FullPath { get; }

    /// <summary>The ending chooses the format, and keeps a slip from replacing a file of another kind.</summary>
    public static OutputFile EndingIn(string[] endings, string path, string option) =>
        endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? new OutputFile(path)
            : throw new InputException(
                $"{option} '{path}' names no known format. Give a file that ends in {string.Join(" or ", endings)}.");

    public bool EndsIn(string ending) => FullPath.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    /// <summary>An earlier file is replaced only once the new one is whole.</summary>
    public void Write(string text)
    {
        var partial = Partial();
        try
        {
            File.WriteAllText(partial, text);
            File.Move(partial, FullPath, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private string Partial() => $"{FullPath}.{Path.GetRandomFileName()}.partial";
}
