using System.Text.RegularExpressions;

namespace Hearthflex.Tests;

public sealed partial class ManualTests
{
    internal static readonly string Root = FindRoot(AppContext.BaseDirectory);

    private static readonly string[] Docs = Directory.GetFiles(Path.Combine(Root, "docs"), "*.md");

    [Fact]
    public void EveryLink_LeadsToAFileAndAHeading()
    {
        var links = Docs.Concat(Directory.GetFiles(Root, "*.md")).SelectMany(
            page => Link().Matches(File.ReadAllText(page)),
            (page, link) => (page, link.Groups[1].Value, link.Groups[2].Value)).ToList();
        Assert.NotEmpty(links);
        foreach (var (page, file, heading) in links)
        {
            var target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            Assert.True(
                Path.Exists(target) && (heading == "" || Headings(target).Contains(heading)), $"{page}: {file}#{heading}");
        }
    }

    [Fact]
    public void Readme_NamesEveryPage() =>
        Assert.All(
            Docs, page => Assert.Contains($"(docs/{Path.GetFileName(page)})", File.ReadAllText(Path.Combine(Root, "README.md"))));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Hearthflex.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);

    private static IEnumerable<string> Headings(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => Punctuation().Replace(line.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-'));

    [GeneratedRegex(@"\]\(([^)#:]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
