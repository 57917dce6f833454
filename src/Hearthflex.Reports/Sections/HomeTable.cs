using Hearthflex.Identification;
using Hearthflex.Reports.Parts;
using Hearthflex.Workflows.Assessing;

namespace Hearthflex.Reports.Sections;

internal static class HomeTable
{
    public static string PanelId(int index) => $"home-{index}";

    public static string Name(HomeStatus status) => status switch
    {
        HomeStatus.Identified => "Identified",
        HomeStatus.NoFlexibleLoad => "No\u00A0flexible\u00A0load",
        _ => "Too\u00A0little\u00A0data",
    };

    /// <summary>Homes with evidence come first, then the rest by size.</summary>
    /// <param name="shares">Adds each home's part in an event.</param>
    public static DataTable Of(
        IReadOnlyList<HomeModel> models, IReadOnlyList<HomeEvidence> evidence, IReadOnlyDictionary<string, HomeShare>? shares)
    {
        var panels = evidence.Index().ToDictionary(pair => pair.Item.Model.Home, pair => PanelId(pair.Index));
        List<(Column Column, Func<HomeModel, object?> Cell)> columns =
            [(new("Home"), model => model.Home), (new("Status"), model => Name(model.Status))];
        HomeShare? Share(HomeModel model) => shares?.TryGetValue(model.Home, out var share) == true ? share : null;
        if (shares is not null)
        {
            columns.Add((new("Expected load", "kW", 1), model => Share(model)?.ExpectedKw));
            columns.Add((new("Longest block", "min", 0),
                model => Share(model) is { } share ? Math.Floor(share.LongestBlock.TotalMinutes) : null));
        }

        if (models.Any(model => model.Status == HomeStatus.Identified))
        {
            columns.Add((new("Running power", "kW", 1), model => model.RunningKw?.Mean));
            columns.Add((new("Fit", "%", 0), model => 100 * model.Quality?.Explained));
            columns.Add((new("Error", "%", 0), model => 100 * model.Quality?.LevelError));
        }

        if (models.Any(model => model.Locks?.Text is not null))
        {
            columns.Add((new("Standing locks"), model => model.Locks?.Text?.Replace(";", ", ").Replace("-", "\u2060–\u2060")));
        }

        columns.Add((new("Reason"), model => model.Reason));
        var rows = models.OrderByDescending(
            model => (panels.ContainsKey(model.Home), Share(model)?.ExpectedKw, model.RunningKw?.Mean))
            .Select(model => new Row(columns.ConvertAll(column => column.Cell(model)), panels.GetValueOrDefault(model.Home)));
        return new DataTable("homes", columns.ConvertAll(column => column.Column), [.. rows]);
    }
}
