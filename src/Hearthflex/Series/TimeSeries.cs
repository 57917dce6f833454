namespace Hearthflex.Series;

/// <summary>
/// Values at a regular step, each named by the start of its interval. NaN is a missing value.
/// </summary>
internal sealed class TimeSeries
{
    private readonly ReadOnlyMemory<float> _values;

    /// <summary>Keeps <paramref name="values"/> without copying: the caller must not change them afterwards.</summary>
    public TimeSeries(Instant start, Duration step, ReadOnlyMemory<float> values)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(step, Duration.Zero);
        Start = start;
        Step = step;
        _values = values;
    }

    public Instant Start { get; }

    public Duration Step { get; }

    public int Count => _values.Length;

    public Instant End => TimeAt(Count);

    public Interval Span => new(Start, End);

    public ReadOnlySpan<float> Values => _values.Span;

    public float this[int index] => _values.Span[index];

    public Instant TimeAt(int index) => Start + Step * index;

    /// <summary>The index of the interval that holds <paramref name="time"/>; it may lie outside the series.</summary>
    public int IndexOf(Instant time) => (int)Math.Clamp(Math.Floor(Position(time)), int.MinValue, int.MaxValue);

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
    public TimeSeries Resample(Duration step)
    {
        var start = Start.FloorTo(step);
        return Resample(start, step, (int)Math.Ceiling((End - start) / step));
    }

    /// <summary>Means over the given grid. An interval with a part missing is missing.</summary>
    public TimeSeries Resample(Instant start, Duration step, int count)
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
    public double Interpolate(Instant time)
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
