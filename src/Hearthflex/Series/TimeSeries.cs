namespace Hearthflex.Series;

/// <summary>
/// Values at a regular step, each named by the start of its interval. NaN is a missing value. The unit is in the name of the
/// property or parameter that holds the series.
/// </summary>
public sealed class TimeSeries
{
    private readonly ReadOnlyMemory<float> _values;

    /// <summary>Keeps <paramref name="values"/> without copying: the caller must not change them afterwards.</summary>
    internal TimeSeries(Instant start, Duration step, ReadOnlyMemory<float> values)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(step, Duration.Zero);
        Start = start;
        Step = step;
        _values = values;
    }

    /// <summary>The start of the first interval.</summary>
    public Instant Start { get; }

    /// <summary>The length of each interval.</summary>
    public Duration Step { get; }

    /// <summary>The number of intervals.</summary>
    public int Count => _values.Length;

    /// <summary>The end of the last interval.</summary>
    public Instant End => TimeAt(Count);

    /// <summary>From the start to the end.</summary>
    public Interval Span => new(Start, End);

    /// <summary>The value of each interval.</summary>
    public ReadOnlySpan<float> Values => _values.Span;

    /// <summary>The value of one interval, counted from 0.</summary>
    public float this[int index] => _values.Span[index];

    /// <summary>A series with a copy of <paramref name="values"/>, in single precision.</summary>
    /// <param name="start">The start of the first interval.</param>
    /// <param name="step">The length of each interval, from a second to a day.</param>
    /// <param name="values">One for each interval; NaN where it is missing.</param>
    /// <exception cref="InputException">The step is out of range, or a value is infinite.</exception>
    public static TimeSeries Of(Instant start, Duration step, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (step < Duration.FromSeconds(1) || step > Duration.FromDays(1))
        {
            throw new InputException($"A step of {step.TotalSeconds} seconds is out of range. Give one from a second to a day.");
        }

        float[] copy = [.. values.Select(value => (float)value)];
        var infinite = Array.FindIndex(copy, float.IsInfinity);
        if (infinite >= 0)
        {
            throw new InputException($"The value at index {infinite} is infinite or too large. Give NaN for a missing value.");
        }

        return new TimeSeries(start, step, copy);
    }

    /// <summary>The start of one interval, counted from 0.</summary>
    public Instant TimeAt(int index) => Start + Step * index;

    /// <summary>The index of the interval that holds <paramref name="time"/>; it may lie outside the series.</summary>
    internal int IndexOf(Instant time) => (int)Math.Clamp(Math.Floor(Position(time)), int.MinValue, int.MaxValue);

    /// <summary>The intervals that lie wholly inside <paramref name="window"/>.</summary>
    public TimeSeries Slice(Interval window)
    {
        var from = window.HasStart ? (int)Math.Clamp(Math.Ceiling(Position(window.Start)), 0, Count) : 0;
        var until = window.HasEnd ? Math.Clamp(IndexOf(window.End), from, Count) : Count;
        return new TimeSeries(TimeAt(from), Step, _values[from..until]);
    }

    /// <summary>A copy in which every interval that touches one of <paramref name="windows"/> is missing.</summary>
    public TimeSeries Without(IEnumerable<Interval> windows)
    {
        ArgumentNullException.ThrowIfNull(windows);
        var values = _values.ToArray();
        foreach (var window in windows)
        {
            var from = Math.Clamp(IndexOf(window.Start), 0, Count);
            var until = (int)Math.Clamp(Math.Ceiling(Position(window.End)), from, Count);
            values.AsSpan(from..until).Fill(float.NaN);
        }

        return new TimeSeries(Start, Step, values);
    }

    /// <summary>The time-weighted mean over <paramref name="window"/>; NaN if any part of it is missing.</summary>
    public double Mean(Interval window) => Mean(Position(window.Start), Position(window.End));

    /// <summary>Means over another step, on that step's UTC grid. An interval with a part missing is missing.</summary>
    internal TimeSeries Resample(Duration step)
    {
        var start = Start.FloorTo(step);
        return Resample(start, step, (int)Math.Ceiling((End - start) / step));
    }

    /// <summary>Means over the given grid. An interval with a part missing is missing.</summary>
    internal TimeSeries Resample(Instant start, Duration step, int count)
    {
        double first = Position(start), width = step / Step;
        if (step == Step && first >= 0 && first % 1 == 0 && first + count <= Count)
        {
            return new TimeSeries(start, step, _values.Slice((int)first, count));
        }

        var values = new float[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = (float)Mean(first + i * width, first + (i + 1) * width);
        }

        return new TimeSeries(start, step, values);
    }

    /// <summary>Reads the values as samples at their stamps and interpolates; the last one holds for its step.</summary>
    internal double Interpolate(Instant time)
    {
        var position = Position(time);
        if (position < 0 || position >= Count)
        {
            return double.NaN;
        }

        var index = (int)position;
        var next = index + 1 < Count && !float.IsNaN(this[index + 1]) ? this[index + 1] : this[index];
        return this[index] + (next - this[index]) * (position - index);
    }

    private double Position(Instant time) => (time - Start) / Step;

    private double Mean(double from, double until)
    {
        // Keeps rounding in a position from touching the neighbouring interval.
        const double Slack = 1e-7;
        if (from < -Slack || until > Count + Slack || until <= from)
        {
            return double.NaN;
        }

        var values = Values;
        var sum = 0.0;
        for (var i = (int)(from + Slack); i < until - Slack; i++)
        {
            sum += values[i] * (Math.Min(until, i + 1) - Math.Max(from, i));
        }

        return sum / (until - from);
    }
}
