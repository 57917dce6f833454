namespace Hearthflex.Validation;

internal static class Markdown
{
    public static bool ShowsDetail { get; set; }

    /// <summary>Cells are separated by " | ".</summary>
    public static void Table(string header, IEnumerable<string> rows)
    {
        Console.WriteLine($"| {header} |\n|{string.Concat(header.Split('|').Select(_ => "---|"))}");
        Console.WriteLine(string.Concat(rows.Select(row => $"| {row} |\n")));
    }

    public static void Detail(string header, IEnumerable<string> rows)
    {
        if (ShowsDetail)
        {
            Table(header, rows);
        }
    }

    public static string Percent(double share) => double.IsNaN(share) ? "–" : $"{100 * share:F1} %";

    public static string Error(double value, double truth) => $"{100 * (value / truth - 1):+0.0;-0.0} %";

    public static string MedianError(IEnumerable<(double Value, double Truth)> pairs) =>
        Percent(MathNet.Numerics.Statistics.Statistics.Median(pairs.Select(pair => Math.Abs(pair.Value / pair.Truth - 1))));
}
