using Hearthflex.Planning;
using Hearthflex.Reports.Charts;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Reports.Sections;

internal static class EventCharts
{
    public static Chart Curve(PlanRecord plan, DateTimeZone zone)
    {
        var chart = ForecastCharts.Curve(plan.Forecast, zone);
        var window = plan.Forecast.Window;
        static Line Level(string name, Instant from, Instant until, double kw, Tone tone) =>
            new(name, [Axis.At(from), Axis.At(until)], [kw, kw]) { Dashed = true, Tone = tone };

        return chart with
        {
            Layers =
            [
                .. chart.Layers.Select(layer => layer is Shade ? layer with { Name = "Event" } : layer),
                Level(plan.Request.TargetKw is null ? "Promised" : "Target", window.Start, window.End,
                    (plan.Forecast.ReductionKw.Mean < 0 ? 1 : -1) * (plan.Request.TargetKw ?? plan.PromisedKw), Tone.Ink),
                Level(
                    plan.Request.MaxReboundKw is null ? "Promised rebound peak" : "Rebound limit",
                    window.End, plan.Forecast.Curve[^1].Time, plan.Request.MaxReboundKw ?? plan.PromisedReboundKw, Tone.Rebound),
            ],
        };
    }

    /// <param name="plans">For one window, each with another release.</param>
    public static Chart Releases(IReadOnlyList<PlanRecord> plans, DateTimeZone zone)
    {
        var window = plans[0].Forecast.Window;
        List<Layer> layers = [new Shade("Event", [(Axis.At(window.Start), Axis.At(window.End))]) { Tone = Tone.Muted }];
        foreach (var plan in plans.Reverse())
        {
            var release = plan.Request.Release;
            var expected = ForecastCharts.Curve(plan.Forecast, zone).Layers.OfType<Line>().Single();
            layers.Add(expected with { Name = $"{release}", Tone = ToneOf(release), Dashed = release == Release.Staggered });
        }

        if (plans[0].Request.MaxReboundKw is { } limitKw)
        {
            double[] recovery = [Axis.At(window.End), Axis.At(plans.Max(plan => plan.Forecast.Curve[^1].Time))];
            layers.Add(new Line("Rebound limit", recovery, [limitKw, limitKw]) { Dashed = true, Tone = Tone.Muted });
        }

        return new Chart("Expected change in consumption", Axis.Time(zone) with { ClockOnly = true }, new("Change", "kW"), layers)
        {
            Note = "Five-minute means, against the same day without the event. A real event wavers, so its peak is higher.",
        };
    }

    public static Tone ToneOf(Release release) => release switch
    {
        Release.Shaped => Tone.Main,
        Release.Together => Tone.Rebound,
        _ => Tone.Ink,
    };

    public static Chart Block(PlanRecord plan, DateTimeZone zone)
    {
        var block = AsymmetricBlock.Of(plan.Forecast);
        var bars = new Bars(
            "", [.. block.Select(one => Axis.At(one.Start + (one.End - one.Start) / 2))],
            [.. block.Select(one => one.ChangeKw.Mean)])
        {
            Whiskers = [.. block.Select(one => (one.ChangeKw.P10, one.ChangeKw.P90))],
        };
        return new Chart("The asymmetric block", Axis.Time(zone) with { ClockOnly = true }, new("Change", "kW"), [bars])
        {
            Note = "The reduction and then the rebound, as means of each quarter-hour. Whiskers are 80 % intervals.",
        };
    }

    /// <summary>Equal blocks make one rectangle, so the chart does not grow with the number of homes.</summary>
    public static Chart Timeline(FlexEvent flexEvent, DateTimeZone zone)
    {
        List<(double From, double Until, double Low, double High)> during = [], after = [];
        var stacked = 0;
        foreach (var ((from, until), count) in flexEvent.Commands.CountBy(command => (command.From, command.Until))
            .OrderBy(group => group.Key))
        {
            var isAfter = from > flexEvent.Window.Start && from >= flexEvent.Window.End - Duration.FromMinutes(5);
            (isAfter ? after : during).Add((Axis.At(from), Axis.At(until), stacked, stacked += count));
        }

        return new Chart("When the homes are paused", Axis.Time(zone) with { ClockOnly = true }, new("Commands", ""),
        [
            new Shade("Event", [(Axis.At(flexEvent.Window.Start), Axis.At(flexEvent.Window.End))]) { Tone = Tone.Muted },
            new Rectangles("For the event", during),
            new Rectangles("To hold the rebound down", after) { Tone = Tone.Rebound },
        ])
        {
            Note = "One row for each command, stacked in order of time. A home that is rotated has several.",
        };
    }
}
