namespace Hearthflex.Reports.Charts;

/// <summary>What a chart shows. Later layers are drawn over earlier ones, and NaN leaves a gap.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Layer> Layers)
{
    /// <summary>How to read it, shown under the title.</summary>
    public string? Note { get; init; }
}

/// <param name="Unit">Follows the name in the title, and every value under the pointer.</param>
internal sealed record Axis(string Name, string Unit)
{
    /// <summary>Set on an axis whose values come from <see cref="At"/>.</summary>
    public DateTimeZone? Zone { get; private init; }

    /// <summary>Names for the values 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    public double? TickStep { get; init; }

    /// <summary>Whether a time axis gives clock times alone, as befits a day that only stands for others like it.</summary>
    public bool ClockOnly { get; init; }

    public static Axis Time(DateTimeZone zone) => new("Time", zone.Id) { Zone = zone };

    /// <summary>An instant's place on a time axis.</summary>
    public static double At(Instant time) => time.ToUnixTimeSeconds();
}

/// <summary>A colour of the stylesheet, by meaning.</summary>
internal enum Tone
{
    Main,
    Rebound,
    Muted,
    Ink,
}

/// <param name="Name">Its entry in the legend; empty for none.</param>
internal abstract record Layer(string Name)
{
    public Tone Tone { get; init; }
}

internal sealed record Line(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name)
{
    public bool Dashed { get; init; }

    /// <summary>Each value holds until the next, as a meter's do; drawn thin, since there are many.</summary>
    public bool Stepped { get; init; }
}

internal sealed record Dots(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name);

internal sealed record Band(
    string Name, IReadOnlyList<double> X, IReadOnlyList<double> Low, IReadOnlyList<double> High) : Layer(Name);

internal sealed record Bars(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name)
{
    /// <summary>The ends of each bar's whisker.</summary>
    public IReadOnlyList<(double Low, double High)>? Whiskers { get; init; }
}

internal readonly record struct Box(double X, double Low, double Q1, double Median, double Q3, double High);

internal sealed record Boxes(string Name, IReadOnlyList<Box> Items) : Layer(Name);

/// <param name="X">The evenly spaced middles of the columns.</param>
/// <param name="Rows">Row i is drawn at height i: name the rows with <see cref="Axis.Labels"/>.</param>
internal sealed record HeatMap(string Name, string Unit, IReadOnlyList<double> X, IReadOnlyList<IReadOnlyList<double>> Rows)
    : Layer(Name);

internal sealed record Rectangles(
    string Name, IReadOnlyList<(double From, double Until, double Low, double High)> Items) : Layer(Name);

/// <summary>Spans of the x axis, tinted over the chart's whole height.</summary>
internal sealed record Shade(string Name, IReadOnlyList<(double From, double Until)> Periods) : Layer(Name);
