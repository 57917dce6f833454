using Hearthflex.Reports.Charts;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Thermal;

namespace Hearthflex.Reports.Sections;

/// <summary>Thermal models over the population, as in figures 2 and 3 of Kara et al. (2014).</summary>
internal static class ThermalCharts
{
    public const string BoxNote = "Boxes hold the middle half, and whiskers 95\u00A0%.";

    /// <summary>Setpoints are drawn against this hour, when households sleep.</summary>
    private const int NightHour = 3;

    /// <summary>As many bars as stay readable in a small chart.</summary>
    private const int Bins = 16;

    public static Box BoxAt(double x, Spread spread) => new(x, spread.Low, spread.Q1, spread.Median, spread.Q3, spread.High);

    public static Chart Setpoints(IReadOnlyList<ThermalSeason> seasons, string days, Func<ThermalSeason, double[]> profile) =>
        new(
        $"Setpoints on {days}", new Axis("Hour beginning", "h") { TickStep = 3 }, new Axis("Against 03:00", "K"),
        [new Boxes("", [.. Enumerable.Range(0, 24).Select(hour =>
            BoxAt(hour, Spread.Of(seasons.Select(profile).Select(hours => hours[hour] - hours[NightHour]))))])])
        {
            Note = BoxNote
            + (seasons.All(season => season.HasSetpoints) ? "" : " The room's temperature stands in where a log has "
                + "no setpoints."),
        };

    /// <summary>A histogram of the middle 95 % of homes, with the rest counted in its outer bars.</summary>
    public static Chart Distribution(IReadOnlyList<ThermalSeason> seasons, ThermalFigure figure)
    {
        var spread = Spread.Of(seasons.Select(figure.Of));
        var width = Math.Max(1, Math.Ceiling(100 * (spread.High - spread.Low) / Bins)) / 100;
        var counts = seasons.CountBy(season => Math.Round(Math.Clamp(figure.Of(season), spread.Low, spread.High) / width) * width)
            .OrderBy(bin => bin.Key).ToList();
        return new Chart(figure.Name, new Axis(figure.Name, figure.Unit), new Axis("Homes", ""),
        [
            new Shade("Middle half", [(spread.Q1, spread.Q3)]) { Tone = Tone.Muted },
            new Bars("", counts.ConvertAll(bin => bin.Key), counts.ConvertAll(bin => (double)bin.Value)),
        ])
        {
            Note = $"Median {spread.Median:F2} {figure.Unit}; 95 % of homes from {spread.Low:F2} to {spread.High:F2}.",
        };
    }
}
