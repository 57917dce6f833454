using Hearthflex.Workflows.Thermal;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>The tables of the thermal commands.</summary>
internal static class ThermalOutput
{
    /// <summary>A table whose columns after the first <paramref name="texts"/> hold numbers.</summary>
    public static Table Numbers(int texts, params string[] columns) => new Table().Border(TableBorder.Simple)
        .AddColumns([.. columns.Select((name, i) => i < texts ? new TableColumn(name) : new TableColumn(name).RightAligned())]);

    public static string[] Cells(Spread spread) =>
        [.. new[] { spread.Low, spread.Q1, spread.Median, spread.Q3, spread.High }.Select(value => $"{Math.Round(value, 2) + 0.0:F2}")];
}
