using Trace = System.Collections.Generic.Dictionary<string, object?>;

namespace Hearthflex.Reports.Charts;

/// <summary>
/// A chart as plotly's data and layout. Colours are the stylesheet's variables, which the script fills in.
/// Heat maps and boxes are made of bars, as plotly's basic bundle has neither.
/// </summary>
internal sealed class Plotly(Chart chart)
{
    /// <summary>Fewer bars would each be drawn absurdly wide.</summary>
    private const int FewestColumns = 5;

    public object Figure() => new
    {
        data = chart.Layers.SelectMany(Traces),
        layout = new
        {
            xaxis = AxisOf(chart.X, isY: false),
            yaxis = AxisOf(chart.Y, isY: true),
            yaxis2 = chart.Layers.Any(layer => layer is Shade)
                ? new { overlaying = "y", visible = false, fixedrange = true, range = (int[])[0, 1] } : null,
            barmode = chart.Layers.Any(layer => layer is HeatMap or Boxes) ? "overlay" : "group",
            hovermode = chart.Layers.Any(layer => layer is HeatMap or Dots) ? "closest" : "x unified",
        },
    };

    /// <summary>Plotly reads tags in its labels.</summary>
    private static string Text(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static string Colour(Tone tone, string variant = "") => $"var(--{tone.ToString().ToLowerInvariant()}{variant})";

    private static double? Round(double value) =>
        double.IsFinite(value) ? Math.Round(value, Math.Abs(value) < 100 ? 2 : 1) : null;

    private static Trace AxisOf(Axis axis, bool isY) => new Trace
    {
        ["title"] = new { text = Text(axis.Unit == "" ? axis.Name : $"{axis.Name} ({axis.Unit})"), standoff = 8 },
        ["type"] = axis.Zone is null ? "linear" : "date",
        ["rangemode"] = isY && axis.Labels is null && axis.Unit != "°C" ? "tozero" : null,
        ["hoverformat"] = axis.Zone is null ? ",.2~f" : axis.ClockOnly ? "%H:%M" : "%-d %b %H:%M",
        ["tickformat"] = axis.ClockOnly ? "%H:%M" : null,
        ["dtick"] = axis.TickStep,

        // A few bars would otherwise each fill the chart.
        ["range"] = !isY && axis.Labels is { Count: < FewestColumns } few
            ? (double[])[(few.Count - 1 - FewestColumns) / 2.0, (few.Count - 1 + FewestColumns) / 2.0] : null,
        ["tickvals"] = axis.Labels?.Select((_, i) => i),
        ["ticktext"] = axis.Labels?.Select(Text),
        ["showgrid"] = isY && axis.Labels is null,
        ["zeroline"] = isY && axis.Labels is null,
    }.Where(pair => pair.Value is not null).ToDictionary();

    private IEnumerable<Trace> Traces(Layer layer) => layer switch
    {
        Line line => [Start(line, "scatter", line.X, line.Y, new()
        {
            ["mode"] = "lines",
            ["line"] = new
            {
                color = Colour(line.Tone),
                width = line.Stepped ? 1 : 2.25,
                dash = line.Dashed ? "dot" : null,
                shape = line.Stepped ? "hv" : null,
            },
        })],
        Dots dots => [Start(dots, "scatter", dots.X, dots.Y, new()
        {
            ["mode"] = "markers",

            // Many dots show their density; a few must stand out, even on a bar.
            ["marker"] =
                new { color = Colour(dots.Tone), size = dots.X.Count > 50 ? 5 : 9, opacity = dots.X.Count > 50 ? 0.6 : 1 },
            ["hovertemplate"] = $"%{{x}} {Text(chart.X.Unit)}: %{{y}} {Text(chart.Y.Unit)}<extra></extra>",
        })],
        Band band => [Area(band, [.. band.X, .. band.X.Reverse()], [.. band.High, .. band.Low.Reverse()], "-band", "y")],
        Shade { Periods.Count: 0 } => [],
        Shade shade => [Area(
            shade,
            [.. shade.Periods.SelectMany(period => (double[])[period.From, period.From, period.Until, period.Until])],
            [.. shade.Periods.SelectMany(_ => (double[])[0, 1, 1, 0])],
            "-shade",
            "y2")],
        Rectangles { Items.Count: 0 } => [],
        Rectangles all => [Area(
            all,
            [.. all.Items.SelectMany(one => (double[])[one.From, one.From, one.Until, one.Until, one.Until])],
            [.. all.Items.SelectMany(one => (double[])[one.Low, one.High, one.High, one.Low, double.NaN])],
            "",
            "y")],
        Bars bars => [Start(bars, "bar", bars.X, bars.Y, new()
        {
            ["marker"] = new { color = Colour(bars.Tone) },
            ["error_y"] = bars.Whiskers is { } ends ? Whiskers(bars.Y, ends) : new { visible = false },
        })],
        Boxes boxes => BoxTraces(boxes),
        HeatMap map => [Cells(map)],
        _ => throw new ArgumentOutOfRangeException(nameof(layer)),
    };

    private Trace Area(Layer layer, double[] x, double[] y, string variant, string axis) => Start(layer, "scatter", x, y, new()
    {
        ["mode"] = "none",
        ["fill"] = "toself",
        ["fillcolor"] = Colour(layer.Tone, variant),
        ["yaxis"] = axis,
        ["hoverinfo"] = "skip",
        ["hovertemplate"] = "",
    });

    private static object Whiskers(IReadOnlyList<double> middles, IReadOnlyList<(double Low, double High)> ends) => new
    {
        array = ends.Zip(middles, (end, middle) => Round(end.High - middle)),
        arrayminus = ends.Zip(middles, (end, middle) => Round(middle - end.Low)),
        color = Colour(Tone.Ink),
        thickness = 1,
        width = 0,
    };

    private Trace[] BoxTraces(Boxes boxes)
    {
        double[] x = [.. boxes.Items.Select(box => box.X)], medians = [.. boxes.Items.Select(box => box.Median)];
        return
        [
            Start(boxes, "bar", x, [.. boxes.Items.Select(box => box.Q3 - box.Q1)], new()
            {
                ["base"] = boxes.Items.Select(box => Round(box.Q1)),
                ["marker"] = new { color = Colour(boxes.Tone, "-band"), line = new { color = Colour(boxes.Tone), width = 1 } },
                ["hoverinfo"] = "skip",
                ["hovertemplate"] = "",
            }),
            Start(boxes, "scatter", x, medians, new()
            {
                ["mode"] = "markers",
                ["showlegend"] = false,
                ["marker"] = new { color = Colour(boxes.Tone), size = 7 },
                ["error_y"] = Whiskers(medians, [.. boxes.Items.Select(box => (box.Low, box.High))]),
            }),
        ];
    }

    private Trace Cells(HeatMap map)
    {
        var cells = map.Rows.SelectMany((row, i) => row.Select((value, j) => (Row: i, X: map.X[j], Value: value)))
            .Where(cell => double.IsFinite(cell.Value)).ToList();
        return Start(map, "bar", cells.ConvertAll(cell => cell.X), cells.ConvertAll(_ => 1.0), new()
        {
            ["base"] = cells.Select(cell => cell.Row - 0.5),
            ["width"] = map.X.Count > 1 ? map.X[1] - map.X[0] : 1,
            ["showlegend"] = false,
            ["hovertext"] = cells.Select(cell => Text($"{chart.Y.Labels?[cell.Row]}: {Words.Number(cell.Value)} {map.Unit}")),
            ["hovertemplate"] = $"%{{x}} {Text(chart.X.Unit)}, %{{hovertext}}<extra></extra>",
            ["marker"] = new
            {
                color = cells.Select(cell => Round(cell.Value)),
                cmin = 0,
                cmax = cells.Select(cell => cell.Value).Append(0.1).Max(),
                colorscale = (object[][])[[0, "var(--empty)"], [1, Colour(map.Tone)]],
                colorbar = new { title = new { text = Text(map.Unit) }, thickness = 10, outlinewidth = 0, xpad = 4 },
                line = new { color = "var(--paper)", width = 1 },
            },
        });
    }

    private Trace Start(Layer layer, string type, IReadOnlyList<double> x, IReadOnlyList<double> y, Trace trace)
    {
        trace["type"] = type;
        trace["name"] = Text(layer.Name);
        trace["y"] = y.Select(Round);
        trace.TryAdd("showlegend", layer.Name != "");
        trace.TryAdd("hovertemplate", $"%{{y}} {Text(chart.Y.Unit)}");
        if (chart.X.Zone is not { } zone)
        {
            trace["x"] = x.Select(Round);
            return trace;
        }

        // Plotly knows no zones, so it is given wall-clock times: as a start and a step where they are regular.
        var times = x.Select(
            seconds => Instant.FromUnixTimeSeconds((long)seconds).InZone(zone).LocalDateTime.ToDateTimeUnspecified()).ToList();
        if (times.Zip(times.Skip(1), (one, next) => next - one).Distinct().ToList() is [{ Ticks: > 0 } step])
        {
            trace["x0"] = $"{times[0]:yyyy-MM-dd HH:mm:ss}";
            trace["dx"] = step.TotalMilliseconds;
        }
        else
        {
            trace["x"] = times.Select(time => $"{time:yyyy-MM-dd HH:mm:ss}");
        }

        return trace;
    }
}
