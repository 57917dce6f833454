using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Verification;

/// <summary>
/// The time grid of one verification, from the start of the history to the end of the recovery. A curve is a span of it
/// around an origin: <see cref="Lead"/> steps before and <see cref="Length"/> from it on. The event has one origin, each placebo
/// another.
/// </summary>
internal sealed class BaselineGrid
{
    public const int HistoryDays = 56;

    private readonly int[] _offsetSeconds;

    public BaselineGrid(FlexEvent flexEvent, Duration step, DateTimeZone zone, IReadOnlySet<LocalDate>? holidays = null)
    {
        var reach = Reach(flexEvent);
        Step = step;
        PerDay = (int)(Duration.FromDays(1) / step);
        Lead = (int)Math.Ceiling(Duration.FromHours(8) / step);
        Origin = HistoryDays * PerDay;

        // Hourly meters in a zone such as India's are read on the local hour.
        var offset = Duration.FromSeconds(zone.GetUtcOffset(reach.Start).Seconds);
        Start = (reach.Start + offset).FloorTo(step) - offset - step * Origin;
        Count = (int)Math.Ceiling((reach.End - Start) / step);
        Window = ((int)((flexEvent.Window.Start - Start) / step) - Origin,
            (int)Math.Ceiling((flexEvent.Window.End - Start) / step) - Origin);
        _offsetSeconds = new int[Count];
        MinuteOfDay = new int[Count];
        Weekday = new int[Count];
        for (var i = 0; i < Count; i++)
        {
            var time = TimeAt(i).InZone(zone);
            _offsetSeconds[i] = time.Offset.Seconds;
            MinuteOfDay[i] = 60 * time.Hour + time.Minute;
            Weekday[i] = (int)(holidays?.Contains(time.Date) == true ? IsoDayOfWeek.Sunday : time.DayOfWeek) - 1;
        }
    }

    public Instant Start { get; }

    public Duration Step { get; }

    public int Count { get; }

    public int PerDay { get; }

    /// <summary>The first step that the event touches.</summary>
    public int Origin { get; }

    public int Lead { get; }

    public int Length => Count - Origin;

    /// <summary>The steps of the event's window, counted from the origin.</summary>
    public (int From, int Until) Window { get; }

    public int[] MinuteOfDay { get; }

    /// <summary>Monday is 0. A public holiday counts as a Sunday.</summary>
    public int[] Weekday { get; }

    /// <summary>From the preparation or first command to the end of the recovery.</summary>
    public static Interval Reach(FlexEvent flexEvent)
    {
        var commanded = flexEvent.Commanded();
        return new Interval(
            Instant.Min(commanded.Start, flexEvent.PrepareFrom ?? commanded.Start), commanded.End + FlexEvent.Recovery);
    }

    public static double At(double[] values, int index) => index >= 0 && index < values.Length ? values[index] : double.NaN;

    /// <summary>The mean of the values that are there; NaN if none is.</summary>
    public static double Mean(double[] values, int from, int until)
    {
        double sum = 0, count = 0;
        for (var i = Math.Max(0, from); i < Math.Min(until, values.Length); i++)
        {
            if (!double.IsNaN(values[i]))
            {
                sum += values[i];
                count++;
            }
        }

        return sum / count;
    }

    public Instant TimeAt(int index) => Start + Step * index;

    public int Steps(double hours) => Math.Max(1, (int)Math.Round(hours * PerDay / 24));

    public bool IsWeekend(int index) => Weekday[index] >= 5;

    /// <summary>The same local time some days before; negative before the history starts.</summary>
    public int DaysBefore(int index, int days)
    {
        var earlier = index - days * PerDay;
        return earlier < 0
            ? -1
            : earlier + (int)((long)(_offsetSeconds[index] - _offsetSeconds[earlier]) * PerDay / NodaConstants.SecondsPerDay);
    }

    /// <summary>A curve around the origin, from a function of the grid's index.</summary>
    public double[] Curve(int origin, Func<int, double> value)
    {
        var curve = new double[Lead + Length];
        for (var i = 0; i < curve.Length; i++)
        {
            var index = origin - Lead + i;
            curve[i] = index >= 0 && index < Count ? value(index) : double.NaN;
        }

        return curve;
    }

    /// <summary>The mean over a curve's window; NaN if any of it is missing.</summary>
    public double WindowMean(double[] curve) => curve[(Lead + Window.From)..(Lead + Window.Until)].Average();

    /// <summary>A curve, placed at the event.</summary>
    public TimeSeries Series(double[] curve) => new(TimeAt(Origin - Lead), Step, Array.ConvertAll(curve, value => (float)value));
}
