using System.CommandLine;
using Hearthflex.Reports;
using Microsoft.AspNetCore.Components;

namespace Hearthflex.Cli;

/// <summary>Where a report goes. Make it before the work, so that a wrong name costs no time.</summary>
internal sealed class ReportFile(string path)
{
    // The ending also keeps a slip from replacing a meter file or a store.
    private readonly OutputFile _file = Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm"
        ? new OutputFile(path)
        : throw new InputException($"--report '{path}' is not the name of a web page. Give one that ends in .html.");

    public string FullPath => _file.FullPath;

    public static Option<string> Option(string description = "Also write an HTML report") =>
        new("--report") { Description = description, HelpName = "FILE.html" };

    public static ReportFile? Given(string? path) => path is null ? null : new(path);

    public void Write(RenderFragment page) => _file.Write(Html.Render(page));
}
