using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification.Locks;

/// <summary>A meter's readings by local day and quarter-hour, the grid on which ripple control switches.</summary>
internal sealed class QuarterHours
{
    public const int PerDay = 96, PerHour = 4, Minutes = 15;
    private static readonly Duration Step = Duration.FromMinutes(Minutes);

    private readonly float[] _kw;
    private readonly LocalDate _first;
    private readonly DateTimeZone _zone;

    public QuarterHours(TimeSeries kw, DateTimeZone zone)
    {
        var quarters = kw.Resample(Step);
        var start = quarters.Start.InZone(zone);
        _zone = zone;
        _first = start.Date;
        Days = Period.DaysBetween(_first, (quarters.End - Duration.Epsilon).InZone(zone).Date) + 1;
        _kw = new float[Math.Max(0, Days) * PerDay];
        Array.Fill(_kw, float.NaN);
        foreach (var clock in zone.GetZoneIntervals(quarters.Span))
        {
            var part = quarters.Slice(new Interval(clock.HasStart ? clock.Start : null, clock.HasEnd ? clock.End : null));
            var local = part.Start.InZone(zone);
            part.Values.CopyTo(_kw.AsSpan(Period.DaysBetween(_first, local.Date) * PerDay + Slot(local.TimeOfDay)));
        }
    }

    public int Days { get; }

    /// <summary>In kW, or NaN. Slots beyond a day's own run on into its neighbours.</summary>
    public float this[int day, int slot] => day * PerDay + slot is var i && (uint)i < _kw.Length ? _kw[i] : float.NaN;

    public static int Slot(LocalTime time) => (int)Math.Round((60 * time.Hour + time.Minute) / (double)Minutes) % PerDay;

    public static LocalTime Time(int slot) => LocalTime.Midnight.PlusMinutes(Minutes * slot);

    /// <summary>The first slot of the period and the first after it.</summary>
    public static (int From, int Until) Slots(LockPeriod period) =>
        (Slot(period.From), Slot(period.From) + (int)Math.Round(period.Minutes / Minutes));

    public IsoDayOfWeek Weekday(int day) => (IsoDayOfWeek)(((int)_first.DayOfWeek - 1 + day) % 7 + 1);

    public Instant At(int day, int slot) =>
        _zone.AtLeniently(_first.AtMidnight().PlusMinutes(Minutes * (day * PerDay + slot))).ToInstant();

    /// <summary>NaN if a reading is missing.</summary>
    public float Mean(int day, int from, int until)
    {
        var sum = 0f;
        for (var slot = from; slot < until; slot++)
        {
            sum += this[day, slot];
        }

        return sum / (until - from);
    }

    /// <summary>The mean of the readings that there are at that time of these days; NaN if most are missing.</summary>
    public float Usual(int[] days, int slot, float leastKw = float.MinValue, float mostKw = float.MaxValue)
    {
        float sum = 0, count = 0;
        foreach (var day in days)
        {
            if (this[day, slot] is var kw && !float.IsNaN(kw))
            {
                sum += float.ClampNative(kw, leastKw, mostKw);
                count++;
            }
        }

        return 3 * count >= days.Length ? sum / count : float.NaN;
    }
}
