namespace Hearthflex.Series;

/// <summary>
/// A station's weather as buildings feel it. Make one for each station and share it among its homes: the work is done once, here.
/// </summary>
public sealed class Climate
{
    private const double LastHours = 4, LastDay = 24, LastHoursOfSun = 2.5;
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly Conditions[] _hours;
    private readonly Place _place;

    /// <summary>Prepares the weather of one station.</summary>
    /// <param name="weather">It should cover the readings to learn from, and the events to forecast.</param>
    /// <param name="zone">The zone whose clock the households live by.</param>
    /// <param name="place">Where the sun is worked out for when it is not measured; the zone's city by default.</param>
    public Climate(Weather weather, DateTimeZone zone, Place? place = null)
        : this(SpanOf(weather), zone, place)
    {
        var temperatures = Sample(weather.TemperatureC);
        var sun = Sample(weather.SolarWM2);
        HasMeasuredSun = sun.Count(float.IsFinite) > temperatures.Count(float.IsFinite) / 2;
        for (var i = 0; i < sun.Length; i++)
        {
            sun[i] = float.IsNaN(sun[i]) ? (float)EstimatedSunWM2(temperatures, i) : Math.Max(0, sun[i]);
        }

        Remember(temperatures, sun, Sample(weather.LeadHours));
    }

    private Climate(Interval span, DateTimeZone zone, Place? place)
    {
        ArgumentNullException.ThrowIfNull(zone);
        if (place is { } given && !(Math.Abs(given.Latitude) <= 90 && Math.Abs(given.Longitude) <= 360))
        {
            throw new InputException(
                $"Latitude {given.Latitude} and longitude {given.Longitude} are no place. Give both in degrees.");
        }

        Start = span.Start.FloorTo(Hour);
        Zone = zone;
        _place = place ?? Place.Of(zone);
        _hours = new Conditions[(int)Math.Ceiling((span.End - Start) / Hour)];
    }

    internal Instant Start { get; }

    /// <summary>The zone whose clock the households live by.</summary>
    public DateTimeZone Zone { get; }

    internal bool HasMeasuredSun { get; }

    /// <summary>The conditions in the middle of each hour from <see cref="Start"/>.</summary>
    internal ReadOnlySpan<Conditions> Hours => _hours;

    /// <summary>
    /// A constant temperature throughout <paramref name="window"/>, with the sun that is usual at that time of year:
    /// as <paramref name="station"/> measured it or, failing that, half of a clear sky's.
    /// </summary>
    internal static Climate Steady(double temperatureC, Interval window, DateTimeZone zone, Climate? station = null)
    {
        var span = new Interval(window.Start - Duration.FromDays(2), window.End + Hour);
        var climate = new Climate(span, zone, station?._place);
        var usual = station?.UsualSunWM2(window.Start);
        var sun = new float[climate._hours.Length];
        for (var i = 0; i < sun.Length; i++)
        {
            sun[i] = usual?[climate.Middle(i).InUtc().Hour] ?? (float)(0.5 * climate.ClearSkyWM2(i));
        }

        climate.Remember([.. Enumerable.Repeat((float)temperatureC, sun.Length)], sun, new float[sun.Length]);
        return climate;
    }

    /// <summary>The conditions at any instant; not <see cref="Conditions.IsKnown"/> where there is no weather.</summary>
    internal Conditions At(Instant time)
    {
        var position = (time - Start) / Hour;
        if (position < 0 || position >= _hours.Length)
        {
            return default(Conditions) with { TemperatureC = float.NaN };
        }

        var index = (int)position;
        var offset = (float)(position - index - 0.5);
        Conditions own = _hours[index], other = _hours[Math.Clamp(index + Math.Sign(offset), 0, _hours.Length - 1)];
        var share = other.IsKnown ? Math.Abs(offset) : 0;
        float Between(float from, float to) => share == 0 ? from : float.Lerp(from, to, share);
        var local = time.InZone(Zone);
        return new Conditions(
            Between(own.TemperatureC, other.TemperatureC),
            Between(own.LastHoursC, other.LastHoursC),
            Between(own.LastDayC, other.LastDayC),
            Between(own.SunKwM2, other.SunKwM2),
            Between(own.LastHoursSunKwM2, other.LastHoursSunKwM2),
            Between(own.LastDaySunKwM2, other.LastDaySunKwM2),
            local.Hour,
            own.LeadHours,
            local.DayOfWeek >= IsoDayOfWeek.Saturday);
    }

    internal bool Covers(Interval window)
    {
        int from = (int)Math.Floor((window.Start - Start) / Hour), until = (int)Math.Ceiling((window.End - Start) / Hour);
        return from >= 0 && until <= _hours.Length && _hours[from..until].All(hour => hour.IsKnown);
    }

    private static Interval SpanOf(Weather weather)
    {
        ArgumentNullException.ThrowIfNull(weather);
        ArgumentNullException.ThrowIfNull(weather.TemperatureC);
        return weather.TemperatureC.Span;
    }

    private Instant Middle(int hour) => Start + Hour * hour + Hour / 2;

    private double ClearSkyWM2(int hour) => SunPosition.ClearSkyWM2(Middle(hour), _place.Latitude, _place.Longitude);

    private float[] Sample(TimeSeries? series)
    {
        var values = new float[_hours.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (float)(series?.Interpolate(Middle(i)) ?? double.NaN);
        }

        return values;
    }

    // Clear days have the widest range of temperature (Hargreaves and Samani, 1982).
    private double EstimatedSunWM2(float[] temperatures, int hour)
    {
        float low = float.MaxValue, high = float.MinValue;
        foreach (var value in temperatures.AsSpan(Math.Max(0, hour - 14)..Math.Min(temperatures.Length, hour + 10)))
        {
            low = float.MinNumber(low, value);
            high = float.MaxNumber(high, value);
        }

        return high < low ? 0 : ClearSkyWM2(hour) * Math.Clamp(0.21 * Math.Sqrt(high - low), 0.2, 1);
    }

    /// <summary>Mean measured sun by UTC hour within three weeks of that day of the year; null with under a week of it.</summary>
    private float[]? UsualSunWM2(Instant time)
    {
        if (!HasMeasuredSun)
        {
            return null;
        }

        float[] sums = new float[24], counts = new float[24];
        var firstHour = Start.InUtc().Hour;
        for (var i = 0; i < _hours.Length; i++)
        {
            if (_hours[i].IsKnown && Math.Abs(Math.IEEERemainder((Middle(i) - time).TotalDays, 365.2422)) <= 21)
            {
                sums[(firstHour + i) % 24] += 1000 * _hours[i].SunKwM2;
                counts[(firstHour + i) % 24]++;
            }
        }

        return counts.Min() < 7 ? null : [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    private void Remember(float[] temperatures, float[] sunWM2, float[] leadHours)
    {
        static float Follow(float mean, float value, double hours) => float.Lerp(value, mean, (float)Math.Exp(-1 / hours));

        var last = default(Conditions) with { TemperatureC = float.NaN };
        for (var i = 0; i < _hours.Length; i++)
        {
            float temperature = temperatures[i], sun = sunWM2[i] / 1000;
            if (!last.IsKnown && !float.IsNaN(temperature))
            {
                // With no past to remember, the coming day stands in for the last.
                var day = Enumerable.Range(i, Math.Min(24, _hours.Length - i)).Where(hour => !float.IsNaN(temperatures[hour]))
                    .ToList();
                var dayC = day.Average(hour => temperatures[hour]);
                last = new Conditions(temperature, temperature, dayC, sun, sun, day.Average(hour => sunWM2[hour]) / 1000, 0);
            }

            last = _hours[i] = new Conditions(
                temperature,
                Follow(last.LastHoursC, temperature, LastHours),
                Follow(last.LastDayC, temperature, LastDay),
                sun,
                Follow(last.LastHoursSunKwM2, sun, LastHoursOfSun),
                Follow(last.LastDaySunKwM2, sun, LastDay),
                Middle(i).InZone(Zone).Hour,
                float.IsNaN(leadHours[i]) ? 0 : leadHours[i]);
        }
    }
}
