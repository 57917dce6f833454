using System.Text.RegularExpressions;

namespace Hearthflex.Tests.Design;

/// <summary>The rules of docs/architecture.md.</summary>
public sealed class DependencyTests
{
    private const string Models = "Hearthflex";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        [Models] = [],
        ["Optimization"] = [Models],
        ["Formats"] = [Models],
        ["Storage"] = [Models],
        ["Workflows"] = [Models, "Optimization", "Formats", "Storage"],

        // The workflows' results hold schedules and offers.
        ["Reports"] = [Models, "Optimization", "Workflows"],
        ["Server"] = [Models, "Optimization", "Formats", "Storage", "Workflows", "Reports"],
        ["Cli"] = [Models, "Optimization", "Formats", "Storage", "Workflows", "Reports", "Server"],
    };

    public static TheoryData<string> Projects => [.. MayUse.Keys];

    public static TheoryData<string> ProjectsButModels => [.. MayUse.Keys.Except([Models])];

    [Fact]
    public void Rules_CoverEveryProject()
    {
        var built = Directory.GetFiles(AppContext.BaseDirectory, "Hearthflex*.dll").Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(MayUse.Keys.Select(AssemblyOf).Append("Hearthflex.Tests").Order(), built.Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_UsesOnlyThoseBelowIt(string project)
    {
        var used = Compiled(project).Assemblies.Where(name => name.StartsWith(Models, StringComparison.Ordinal));
        Assert.Empty(used.Except(MayUse[project].Select(AssemblyOf)));
    }

    [Theory]
    [InlineData(@"System\.IO\.|System\.Console::")]
    [InlineData(@"System\.Data\.|Microsoft\.Data\.|Npgsql\.")]
    [InlineData(@"System\.Net\.")]
    [InlineData(@"NodaTime\.SystemClock|System\.TimeProvider|Stopwatch|::get_(Now|UtcNow|Today|TickCount(64)?)\(|::GetSystemDefault")]
    public void Models_UseNoFilesDatabaseNetworkOrWallClock(string forbidden) => Assert.Empty(Users(Models, forbidden));

    [Fact]
    public void NativeSolver_IsLoadedByOptimizationAlone() =>
        Assert.Equal(["Optimization"], MayUse.Keys.Where(project => Compiled(project).Assemblies.Contains("Google.OrTools")));

    [Fact]
    public void Orleans_IsKnownToTheClusterAlone()
    {
        var users = MayUse.Keys.SelectMany(project => Users(project, @"\bOrleans\.")).ToList();
        Assert.NotEmpty(users);
        Assert.All(users, user => Assert.Matches(@"^(Hearthflex\.Server\.Cluster|OrleansCodeGen)\.", user));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void FlagsAndCommands_AreNamedByTheCommandLineAlone(string project)
    {
        // A style sheet's variable is used as var(--name) and set as --name:, and neither is a flag.
        var commands = string.Join('|', Hearthflex.Cli.App.Root().Subcommands.Select(command => command.Name));
        var pattern = $@"(?<![\w-]|var\()--[a-z][a-z-]*(?![\w:-])|\bhearthflex ({commands})\b";
        var naming = Compiled(project).Literals.Where(literal => Regex.IsMatch(literal.Text, pattern)).ToList();
        Assert.True(project == "Cli" == naming.Count > 0, string.Join('\n', naming));
    }

    // The compiler does not object when a problem's hole ends up in a plain string, where no front end can word it.
    [Theory]
    [MemberData(nameof(Projects))]
    public void Problem_IsNeverFlattenedIntoAString(string project) => Assert.Empty(
        Users(project, @"DefaultInterpolatedStringHandler::AppendFormatted<Hearthflex\.(Input|Remedy|Term|Problem)>"));

    [Fact]
    public void Reports_UseNoStore() => Assert.Empty(Users("Reports", @"Hearthflex\.Storage\."));

    [Theory]
    [MemberData(nameof(ProjectsButModels))]
    public void Project_HasNoPublicTypes_ButGeneratedOnes(string project)
    {
        // Razor makes its components and _Imports public, Orleans its proxies, and ASP.NET Core the entry point's class.
        var promised = Compiled(project).PublicTypes
            .Where(type => type.BaseType?.FullName != "Microsoft.AspNetCore.Components.ComponentBase")
            .Where(type => type.Name != "_Imports" && type.FullName != "Program")
            .Where(type => !type.Namespace.StartsWith("OrleansCodeGen.", StringComparison.Ordinal));
        Assert.Empty(promised.Select(type => type.FullName));
    }

    private static string AssemblyOf(string project) => project == Models ? Models : $"Hearthflex.{project}";

    private static CompiledProject Compiled(string project) => new(AssemblyOf(project));

    private static IEnumerable<string> Users(string project, string pattern) =>
        Compiled(project).Uses.Where(use => Regex.IsMatch(use.Used, pattern)).Select(use => use.User).Distinct();
}
