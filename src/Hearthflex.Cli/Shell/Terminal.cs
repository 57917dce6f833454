using Spectre.Console;

namespace Hearthflex.Cli.Shell;

internal static class Terminal
{
    /// <summary>Users' text without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '\uFFFD' : c));

    /// <summary>Users' text, made safe to put in markup and tables.</summary>
    public static string Escape(string text) => Markup.Escape(Printable(text));

    public static bool IsInteractive(TextWriter writer) =>
        (writer == Console.Out && !Console.IsOutputRedirected) || (writer == Console.Error && !Console.IsErrorRedirected);

    public static IAnsiConsole On(TextWriter writer)
    {
        var interactive = IsInteractive(writer);
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = interactive ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!interactive)
        {
            // Files and pipes get whole lines.
            console.Profile.Width = 1000;
        }

        return console;
    }
}
