using Hearthflex.Series;
using Hearthflex.Simulation.Physics;

namespace Hearthflex.Simulation;

/// <summary>
/// The minutes of a simulation, with their weather. Minute 0 is a local midnight some days before the weather begins;
/// until then its first day repeats, to warm the homes up.
/// </summary>
internal sealed class Timeline
{
    public static readonly Duration Minute = Duration.FromMinutes(1);

    private const int WarmUpDays = 3;

    private readonly Instant _origin;
    private readonly DateTimeZone _zone;
    private readonly Outdoors[] _outdoors;

    public Timeline(Weather weather, WeatherMaker maker)
    {
        var temperature = Bridged(weather.TemperatureC);
        Span = new Interval(
            (temperature.Start + Minute - Duration.FromTicks(1)).FloorTo(Minute), temperature.End.FloorTo(Minute));
        _zone = maker.Site.Zone;
        _origin = _zone.AtStartOfDay(Span.Start.InZone(_zone).Date.PlusDays(-WarmUpDays)).ToInstant();
        _outdoors = new Outdoors[MinuteOf(Span.End)];

        var dayMeanC = temperature.Mean(new Interval(Span.Start, Span.Start + Duration.FromDays(1)));
        for (var minute = 0; minute < _outdoors.Length; minute++)
        {
            var time = TimeAt(minute);
            time += Duration.FromDays(Math.Max(0, Math.Ceiling((Span.Start - time).TotalDays)));
            var temperatureC = temperature.Interpolate(time);
            dayMeanC += (temperatureC - dayMeanC) / NodaConstants.MinutesPerDay;
            var solar = weather.SolarWM2?.Interpolate(time) is { } given && double.IsFinite(given) ? given : maker.SolarWM2(time);
            var (wall, roof) = Sunshine(Math.Max(0, solar), time, maker.Site);
            _outdoors[minute] =
                new Outdoors((float)temperatureC, (float)dayMeanC, (float)wall, (float)roof, (float)maker.Draught(time));
        }
    }

    /// <summary>The whole minutes that the weather covers.</summary>
    public Interval Span { get; }

    public ref readonly Outdoors this[int minute] => ref _outdoors[minute];

    public Instant TimeAt(int minute) => _origin + Duration.FromMinutes(minute);

    /// <summary>The nearest minute.</summary>
    public int MinuteOf(Instant time) => (int)Math.Clamp(Math.Round((time - _origin).TotalMinutes), -1e9, 1e9);

    /// <summary>The local day that holds a minute, and the minutes it runs from and until.</summary>
    public (LocalDate Date, int From, int Until) DayOf(int minute)
    {
        var date = TimeAt(minute).InZone(_zone).Date;
        return (date, Midnight(date), Midnight(date.PlusDays(1)));

        int Midnight(LocalDate day) => MinuteOf(_zone.AtLeniently(day.AtMidnight()).ToInstant());
    }

    public void RequireCovers(Interval window, string what)
    {
        if (window.Start < Span.Start || window.End > Span.End)
        {
            throw new InputException(
                $"{what} ({window}) is outside the simulated weather ({Span}). Give weather that covers it.");
        }
    }

    /// <summary>
    /// kW/m² on windows and on a pitched roof. A low sun in a clear sky gives them more than it gives the ground.
    /// </summary>
    private static (double Wall, double Roof) Sunshine(double horizontalWM2, Instant time, Site site)
    {
        var sine = Math.Max(0.2, SunPosition.SineOfElevation(time, site.Latitude, site.Longitude));
        var beamShare = Math.Clamp(1.3 * horizontalWM2 / (1000 * sine) - 0.4, 0, 0.85);
        var sideways = beamShare * Math.Sqrt(Math.Max(0, 1 - sine * sine)) / sine;
        return (horizontalWM2 / 1000 * (0.5 - 0.35 * beamShare + 0.35 * sideways), horizontalWM2 / 1000 * (0.9 + 0.3 * sideways));
    }

    /// <summary>Homes cannot skip an hour, so gaps are filled by straight lines, and by the nearest value at the ends.</summary>
    private static TimeSeries Bridged(TimeSeries temperature)
    {
        var values = temperature.Values.ToArray();
        var known = Enumerable.Range(0, values.Length).Where(i => float.IsFinite(values[i])).ToArray();
        if (known.Length == 0 || temperature.Span.Duration < Duration.FromDays(1) + Minute)
        {
            throw new InputException("The weather is too short to simulate. Give temperatures for more than a day.");
        }

        Array.Fill(values, values[known[0]], 0, known[0]);
        values.AsSpan(known[^1]).Fill(values[known[^1]]);
        foreach (var (from, to) in known.Zip(known.Skip(1)))
        {
            for (var i = from + 1; i < to; i++)
            {
                values[i] = float.Lerp(values[from], values[to], (float)(i - from) / (to - from));
            }
        }

        return new TimeSeries(temperature.Start, temperature.Step, values);
    }
}
