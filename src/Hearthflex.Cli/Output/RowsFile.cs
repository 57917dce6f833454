using System.CommandLine;
using System.Text.Json;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Cli.Output;

/// <summary>
/// Where a table of results goes, as CSV or JSON by its ending. Make it before the work, so that a wrong name costs no time.
/// </summary>
internal sealed class RowsFile(string path)
{
    private readonly OutputFile _file = OutputFile.EndingIn([".csv", ".json"], path, "--out");

    public static Option<string> Option(string what) =>
        new("--out") { Description = $"Also write {what}", HelpName = "FILE.csv|.json" };

    public static RowsFile? Given(string? path) => path is null ? null : new(path);

    /// <param name="header">In snake case, which JSON gets as camel case.</param>
    public void Write(string[] header, IEnumerable<object?[]> rows)
    {
        if (_file.EndsIn(".csv"))
        {
            TableWriter.Write(_file.FullPath, header, rows.Select(row => Array.ConvertAll(row, Cell)));
            return;
        }

        var keys = Array.ConvertAll(
            header, name => JsonNamingPolicy.CamelCase.ConvertName(string.Concat(name.Split('_').Select(Reports.Words.Capital))));
        _file.Write(JsonOutput.Serialize(rows.Select(row => keys.Zip(row).ToDictionary())));
    }

    private static object? Cell(object? value) => value switch
    {
        double number => Math.Round(number, 4) + 0.0,
        double[] numbers => string.Join(' ', numbers.Select(number => Cell(number))),
        _ => value,
    };
}
