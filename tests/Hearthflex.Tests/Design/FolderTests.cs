using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Hearthflex.Tests.Design;

/// <summary>
/// Within a project, a folder uses only those before it. Folders come from the source, and uses from what was compiled.
/// </summary>
public sealed partial class FolderTests
{
    private const string Root = ".";

    private static readonly Dictionary<string, string[]> Order = new()
    {
        ["Hearthflex"] =
        [
            "Problems", "Numerics", "Series", "Homes", "Events", "Comfort", "Thermal", "Identification", "Forecasting", "Planning",
            "Verification", "Learning", "Buildings", "Broadcast", "Simulation", Root,
        ],
        ["Hearthflex.Optimization"] = [Root],
        ["Hearthflex.Formats"] = ["Tables", Root, "Meter", "Thermostats", "Standards"],
        ["Hearthflex.Storage"] = ["Engines", Root],
        ["Hearthflex.Workflows"] =
        [
            "Enrolling", "Importing", "Exporting", "Modelling", "Assessing", "Overview", "Events", "Thermal", "Offering", "Verifying",
            "Learning", "Operating", "Simulating", Root,
        ],
        ["Hearthflex.Reports"] = [Root, "Charts", "Parts", "Sections", "Pages"],
        ["Hearthflex.Server"] =
        [
            "Hosting", "Nodes", "Dispatch", "Devices", "Views", "Http", "Access", "Background", "Jobs", "OpenAdr", "Cluster", "Demo",
            "Api", "WebConsole", Root,
        ],
        ["Hearthflex.Cli"] = ["Shell", "Options", "Output", "Commands", Root],
    };

    public static TheoryData<string> Projects => [.. Order.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Folder_UsesOnlyThoseBeforeIt(string project)
    {
        var folders = FolderOfEachType(project);
        Assert.Empty(folders.Values.Except(Order[project]));

        int? Rank(string type) => folders.TryGetValue(type, out var folder) ? Array.IndexOf(Order[project], folder) : null;
        var uses = new CompiledProject(project).Uses
            .SelectMany(use => TypeName().Matches(use.Used).Select(used => (User: TypeName().Match(use.User).Value, Used: used.Value)))
            .Distinct().ToList();
        Assert.Contains(uses, use => Rank(use.User) is not null && Rank(use.Used) is not null);
        var backwards = uses.FindAll(use => Rank(use.Used) > Rank(use.User));
        Assert.True(backwards.Count == 0, string.Join('\n', backwards));
    }

    // A released type keeps its namespace when it moves, so the namespace does not tell.
    private static Dictionary<string, string> FolderOfEachType(string project, [CallerFilePath] string thisFile = "")
    {
        var source = Path.GetFullPath(Path.Combine(thisFile, "../../../../src", project));
        var folders = new Dictionary<string, string>();
        foreach (var file in Directory.EnumerateFiles(source, "*.*", SearchOption.AllDirectories))
        {
            var path = Path.GetRelativePath(source, file).Split(Path.DirectorySeparatorChar);
            var text = file.EndsWith(".cs", StringComparison.Ordinal) ? File.ReadAllText(file) : "";
            IEnumerable<string> types = file.EndsWith(".razor", StringComparison.Ordinal)
                ? [string.Join('.', [project, .. path[..^1], Path.GetFileNameWithoutExtension(file)])]
                : Declaration().Matches(text).Select(type => $"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}");
            types.ToList().ForEach(type => folders[type] = path.Length > 1 ? path[0] : Root);
        }

        return folders;
    }

    [GeneratedRegex(@"Hearthflex(\.\w+)+")]
    private static partial Regex TypeName();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )*(?:class|record|struct|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
