namespace Hearthflex.Cli;

/// <summary>A file that is known to be writable before the work that fills it begins.</summary>
internal sealed class OutputFile
{
    public OutputFile(string path)
    {
        FullPath = Path.GetFullPath(path);
        try
        {
            using var trial = Directory.Exists(FullPath)
                ? throw new IOException("Not a file.") : File.Create(Partial(), 1, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"'{path}' cannot be written. Name a file in a folder that exists and that you may write to.", error);
        }
    }

    public string FullPath { get; }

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
