using System.CommandLine;
using Hearthflex.Reports;
using Microsoft.AspNetCore.Components;

namespace Hearthflex.Cli.Shell;

/// <summary>Where a report goes. Make it before the work, so that a wrong name costs no time.</summary>
internal sealed class ReportFile(string path)
{
    private readonly OutputFile _file = OutputFile.EndingIn([".html", ".htm"], path, "--report");

    public string FullPath => _file.FullPath;

    public static Option<string> Option(string description = "Also write an HTML report") =>
        new("--report") { Description = description, HelpName = "FILE.html" };

    public static ReportFile? Given(string? path) => path is null ? null : new(path);

    public void Write(RenderFragment page) => _file.Write(Html.Render(page));
}
