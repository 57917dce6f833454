using Hearthflex.Thermal;
using Hearthflex.Workflows.Thermal;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>Thermal models as JSON, and the tables of the thermal commands.</summary>
internal static class ThermalOutput
{
    /// <summary>A table whose columns after the first <paramref name="texts"/> hold numbers.</summary>
    public static Table Numbers(int texts, params string[] columns) => new Table().Border(TableBorder.Simple)
        .AddColumns([.. columns.Select((name, i) => i < texts ? new TableColumn(name) : new TableColumn(name).RightAligned())]);

    public static string[] Cells(Spread spread) =>
        [.. new[] { spread.Low, spread.Q1, spread.Median, spread.Q3, spread.High }.Select(
            value => $"{Math.Round(value, 2) + 0.0:F2}")];

    public static object Json(ThermalFit fit) =>
        new
        {
            fit.Home,
            fit.Status,
            fit.Reason,
            Heating = SeasonJson(
            fit.Model?.Heating),
            Cooling = SeasonJson(fit.Model?.Cooling)
        };

    private static object? SeasonJson(ThermalSeason? season) => season is null ? null : new
    {
        season.Days,
        UsedForComfort = season.IsTrusted,
        Check = season.Check is { ErrorK: >= 0 } check
            ? new { ThermalCheck.Hours, RmseK = check.ErrorK, NoChangeRmseK = check.NoChangeK } : null,
        season.DriftMargin,
        RatedKw = season.Rated.Kw,
        season.Parameters.HeatTransferKwPerK,
        season.Parameters.OccupantGainKw,
        season.Parameters.SolarGainKw,
        season.Parameters.CapacityKwhPerK,
        season.Coefficients.CopPerK,
        season.DeadBandK,
        season.HasSetpoints,
        season.WeekdaySetpointC,
        season.WeekendSetpointC,
    };
}
