using System.Runtime.CompilerServices;

namespace Hearthflex.Tests.Promises;

/// <summary>Holds what the product offers against a text file in this folder, which lists what was promised.</summary>
internal static class Pin
{
    private const string AddVariable = "HEARTHFLEX_ADD_PROMISES";

    public static string Folder { get; } = FolderOfThisFile();

    public static void Check(string name, IEnumerable<string> offered)
    {
        var file = Path.Combine(Folder, name);
        var lines = offered.ToHashSet();
        var promised = File.ReadAllLines(file);
        var added = lines.Except(promised).Order(StringComparer.Ordinal).ToList();
        if (Environment.GetEnvironmentVariable(AddVariable) == "1")
        {
            File.WriteAllLines(file, promised.Concat(added).Order(StringComparer.Ordinal));
            added.Clear();
        }

        var gone = promised.Except(lines).ToList();
        Assert.True(gone.Count == 0, $"Users' scripts rely on what {name} lists. Bring back:\n{string.Join('\n', gone)}");
        Assert.True(
            added.Count == 0,
            $"{name} does not list these. To promise them for good, run this test with {AddVariable}=1:\n{string.Join('\n', added)}");
    }

    private static string FolderOfThisFile([CallerFilePath] string file = "") => Path.GetDirectoryName(file)!;
}
