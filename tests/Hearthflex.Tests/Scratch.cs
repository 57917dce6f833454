using System.Text;

namespace Hearthflex.Tests;

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hearthflex-test-");

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Write(string text, string? name = null) => Write(Encoding.UTF8.GetBytes(text), name);

    public string Write(byte[] bytes, string? name = null)
    {
        var path = PathOf(name ?? Path.GetRandomFileName());
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public void Dispose()
    {
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // Work that a stopped server abandoned may open its store once more, which makes the file anew.
            _folder.Delete(recursive: true);
        }
    }
}
