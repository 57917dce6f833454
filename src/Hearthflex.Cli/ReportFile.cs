using System.CommandLine;
using Hearthflex.Reports;
using Microsoft.AspNetCore.Components;

namespace Hearthflex.Cli;

/// <summary>Where a report goes. Make it before the work, so that a wrong name costs no time.</summary>
internal sealed class ReportFile
{
    public ReportFile(string path)
    {
        // The ending also keeps a slip from replacing a meter file or a store.
        if (!path.EndsWith(".html", StringComparison.OrdinalIgnoreCase) && !path.EndsWith(".htm", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--report '{path}' is not the name of a web page. Give one that ends in .html.");
        }

        FullPath = Path.GetFullPath(path);
        try
        {
            using var trial = Directory.Exists(FullPath) ? throw new IOException("Not a file.") : File.Create(Partial(), 1, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be written. Name a file in a folder that exists and that you may write to.", error);
        }
    }

    public string FullPath { get; }

    public static Option<string> Option(string description = "Also write an HTML report") =>
        new("--report") { Description = description, HelpName = "FILE.html" };

    public static ReportFile? Given(string? path) => path is null ? null : new(path);

    /// <summary>An earlier report is replaced only once the new one is whole.</summary>
    public void Write(RenderFragment page)
    {
        var partial = Partial();
        try
        {
            File.WriteAllText(partial, Html.Render(page));
            File.Move(partial, FullPath, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private string Partial() => $"{FullPath}.{Path.GetRandomFileName()}.partial";
}
