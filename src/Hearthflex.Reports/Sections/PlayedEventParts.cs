using Hearthflex.Reports.Charts;
using Hearthflex.Reports.Parts;
using Hearthflex.Simulation.Stock;
using Hearthflex.Workflows.Simulating;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

internal static class PlayedEventParts
{
    public static string Name(HomeKind kind) => kind switch
    {
        HomeKind.OnOffHeatPump => "On/off heat pump",
        HomeKind.ModulatingHeatPump => "Modulating heat pump",
        HomeKind.Resistive => "Resistive heating",
        HomeKind.AirConditioner => "Air conditioner",
        _ => "No electric heating",
    };

    public static string Comfort(PlayedEvent played) =>
        $"{played.Homes.Count(home => home.Responded):N0} of {Count(played.Homes.Count, "home")} obeyed, and "
        + $"{played.Homes.Count(home => home.Beyond):N0} drifted beyond their allowance.";

    public static Chart Curve(PlayedEvent played, DateTimeZone zone)
    {
        var curve = played.Curve();
        var window = played.Event.Window;
        var truth = new Line(
            "Simulated truth", [.. curve.Select(point => Axis.At(point.Time + Duration.FromSeconds(150)))],
            [.. curve.Select(point => point.ChangeKw)]);
        var behind = played.Forecast is { } forecast
            ? ForecastCharts.Curve(forecast, zone).Layers.Where(layer => layer is not Shade)
            : [];
        return new Chart("Simulated change in consumption", Axis.Time(zone) with { ClockOnly = true }, new("Change", "kW"),
            [new Shade("Event", [(Axis.At(window.Start), Axis.At(window.End))]) { Tone = Tone.Muted }, .. behind,
                truth with { Tone = Tone.Ink }])
        {
            Note = "Five-minute means, against an exact twin of the homes without this event.",
        };
    }

    public static DataTable Kinds(PlayedEvent played) => new(
        "kinds",
        [new("Kind"), new("Obeyed", null, 0), new("Mean drift", "K", 2), new("Largest drift", "K", 2),
            new("Beyond allowance", null, 0)],
        [.. played.Kinds().Select(
            kind => new Row([Name(kind.Kind), kind.Homes, kind.MeanDriftK, kind.LargestDriftK, kind.Beyond]))]);

    public static DataTable Homes(PlayedEvent played) => new(
        "homes",
        [new("Home"), new("Kind"), new("Obeyed"), new("Reduction", "kW", 2), new("Drift", "K", 2), new("Allowed", "K", 2)],
        [.. played.Homes.OrderByDescending(home => home.DriftK - home.AllowedK).Select(home =>
            new Row([home.Home, Name(home.Kind), home.Responded ? "yes" : "no", home.ReductionKw, home.DriftK, home.AllowedK]))]);
}
