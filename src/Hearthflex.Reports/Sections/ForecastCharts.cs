using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Reports.Charts;
using Hearthflex.Workflows.Assessing;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

internal static class ForecastCharts
{
    private const string Unseen = "Not seen in the data";

    public static Axis Outdoors { get; } = new("Outdoor temperature", "°C");

    public static Chart Curve(Forecast forecast, DateTimeZone zone, string during = "Told to pause")
    {
        // Each point is a mean over five minutes, so it is drawn in their middle.
        double[] times = [.. forecast.Curve.Select(point => Axis.At(point.Time + Duration.FromSeconds(150)))];
        return new Chart("Expected change in consumption", Axis.Time(zone) with { ClockOnly = true }, new("Change", "kW"),
        [
            new Shade(during, [(Axis.At(forecast.Window.Start), Axis.At(forecast.Window.End))]) { Tone = Tone.Muted },
            .. Banded("Expected", "80 % interval", times, [.. forecast.Curve.Select(point => point.ChangeKw)], Tone.Main),
        ])
        {
            Note = "Five-minute means, against the same day without the event."
                + (forecast.ReboundPeakKw.Mean > 1.02 * forecast.Curve.Max(point => point.ChangeKw.Mean)
                    ? " A real event wavers around this line, so its peak is higher."
                    : ""),
        };
    }

    /// <param name="events">Shaded, as the forecasts do not allow for them.</param>
    public static Chart ByStart(IReadOnlyList<Forecast> forecasts, IEnumerable<Interval> events, DateTimeZone zone)
    {
        double[] x = [.. forecasts.Select(one => Axis.At(one.Window.Start))];
        var periods =
            events.Select(window => (From: Math.Max(x[0], Axis.At(window.Start)), Until: Math.Min(x[^1], Axis.At(window.End))));
        return new Chart($"A pause of {Length(forecasts[0].Window.Duration)}, by its start", Axis.Time(zone), new("Power", "kW"),
        [
            new Shade("Approved events", [.. periods.Where(period => period.From < period.Until)]) { Tone = Tone.Muted },
            .. Banded("Rebound peak", "", x, [.. forecasts.Select(one => one.ReboundPeakKw)], Tone.Rebound),
            .. Banded("Reduction", "", x, [.. forecasts.Select(one => one.ReductionKw)], Tone.Main),
        ])
        {
            Note = "Bands are 80 % intervals. Each start stands alone: "
            + "all homes pause and are released together, with no other event."
        };
    }

    public static Chart ByTemperature(Potential potential)
    {
        var forecasts = potential.Grid.Select(row => row.First(one => one.Window.Duration == potential.Headline.Window.Duration))
            .ToList();
        var x = potential.TemperaturesC;
        return new Chart($"A pause of {Length(potential.Headline.Window.Duration)}, by temperature", Outdoors, new("Power", "kW"),
        [
            Outside(potential, 0),
            .. Banded("Rebound peak", "", x, forecasts.ConvertAll(forecast => forecast.ReboundPeakKw), Tone.Rebound),
            .. Banded("Reduction", "", x, forecasts.ConvertAll(forecast => forecast.ReductionKw), Tone.Main),
        ])
        { Note = "Bands are 80 % intervals." };
    }

    public static Chart Map(Potential potential, string title, Func<Forecast, Estimate> figure, Tone tone)
    {
        var x = potential.TemperaturesC;
        var rows = potential.Durations.Select((_, i) => potential.Grid.Select(column => figure(column[i]).Mean).ToList());
        return new Chart(title, Outdoors, new("Length of the pause", "") { Labels = [.. potential.Durations.Select(Length)] },
        [
            new HeatMap(title, "kW", x, [.. rows]) { Tone = tone },
            Outside(potential, (x[1] - x[0]) / 2),
        ]);
    }

    public static Chart ByHour(Potential potential, DateTimeZone zone)
    {
        double[] hours = [.. Enumerable.Range(0, potential.ByHour.Count)];
        Bars Of(string name, Func<Forecast, Estimate> figure, Tone tone) =>
            new(name, hours, [.. potential.ByHour.Select(one => figure(one).Mean)])
            {
                Tone = tone,
                Whiskers = [.. potential.ByHour.Select(figure).Select(estimate => (estimate.P10, estimate.P90))],
            };
        return new Chart(
            $"A pause of {Length(potential.Headline.Window.Duration)} at "
            + $"{Celsius(potential.Headline.TemperatureC)}, by its start",
            new("Hour of day", zone.Id) { TickStep = 3 },
            new("Power", "kW"),
            [Of("Reduction", one => one.ReductionKw, Tone.Main), Of("Rebound peak", one => one.ReboundPeakKw, Tone.Rebound)])
        {
            Note = "Whiskers are 80 % intervals."
                + (potential.ByHour.Any(one => one.Homes.Included == 0)
                    ? " Where there is no bar, no home can pause this long."
                    : ""),
        };
    }

    private static Shade Outside(Potential potential, double marginK)
    {
        (double From, double Until)[] sides =
            [(potential.TemperaturesC[0] - marginK, potential.SeenC.Coldest),
                (potential.SeenC.Warmest, potential.TemperaturesC[^1] + marginK)];
        return new Shade(Unseen, [.. sides.Where(side => side.From < side.Until)]) { Tone = Tone.Muted };
    }

    private static Layer[] Banded(string name, string bandName, IReadOnlyList<double> x, List<Estimate> values, Tone tone) =>
    [
        new Band(bandName, x, values.ConvertAll(value => value.P10), values.ConvertAll(value => value.P90)) { Tone = tone },
        new Line(name, x, values.ConvertAll(value => value.Mean)) { Tone = tone },
    ];
}
