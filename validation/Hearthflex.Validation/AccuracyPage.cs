namespace Hearthflex.Validation;

/// <summary>Keeps the manual's figures those of today's code.</summary>
internal static class AccuracyPage
{
    public const string Path = "docs/accuracy.md";

    /// <summary>Runs a study, and puts what it prints between that study's two markers on the page.</summary>
    public static void Update(string name, Action study)
    {
        var console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            study();
        }
        finally
        {
            Console.SetOut(console);
            Console.Write(output);
        }

        string page = File.ReadAllText(Path), open = $"<!-- {name} -->", close = $"<!-- /{name} -->";
        int from = page.IndexOf(open, StringComparison.Ordinal), until = page.IndexOf(close, StringComparison.Ordinal);
        if (from < 0 || until < from)
        {
            throw new InvalidOperationException($"{Path} has no place for this study. Add the lines {open} and {close}.");
        }

        File.WriteAllText(Path, $"{page[..from]}{open}\n{output.ToString().Trim()}\n{page[until..]}");
    }
}
