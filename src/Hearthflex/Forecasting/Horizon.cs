using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>A span of time in quarter-hours, with each station's weather for it looked up once.</summary>
internal sealed class Horizon
{
    private const int Chunk = 1024;
    private static readonly Duration Step = Duration.FromMinutes(FlexibleHome.StepMinutes);

    private readonly Dictionary<Climate, Conditions[]> _weather = [];
    private readonly Dictionary<(LockPeriod, DateTimeZone), MinuteSpan[]> _locks = [];
    private readonly int _steps, _focus;

    /// <param name="window">The event, which the weather must cover.</param>
    /// <param name="span">All that is looked at. Beyond the weather, its nearest known conditions hold.</param>
    public Horizon(Interval window, Interval span)
    {
        Window = window;
        Start = span.Start.FloorTo(Step);
        _steps = (int)Math.Ceiling((span.End - Start) / Step);
        _focus = (int)((window.Start + window.Duration / 2 - Start) / Step);
    }

    public Interval Window { get; }

    public Instant Start { get; }

    public (int Start, int End) WindowMinutes => ((int)Math.Round(Minute(Window.Start)), (int)Math.Round(Minute(Window.End)));

    public double Minute(Instant time) => (time - Start).TotalMinutes;

    public Instant Time(double minute) => Start + Duration.FromSeconds(Math.Round(60 * minute));

    /// <summary>Each home's horizon, in order.</summary>
    public FlexibleHome[] Of(IReadOnlyList<ModelledHome> homes, Flexibility? flexibility)
    {
        var weather = homes.Select(home => Weather(home.Climate)).ToArray();
        var locks = homes.Select(Locks).ToArray();
        var flexible = new FlexibleHome[homes.Count];
        var oneForEachCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, (homes.Count + Chunk - 1) / Chunk, oneForEachCore, chunk =>
        {
            for (var i = chunk * Chunk; i < Math.Min(homes.Count, (chunk + 1) * Chunk); i++)
            {
                flexible[i] = new FlexibleHome(homes[i], weather[i], _focus, flexibility, locks[i]);
            }
        });
        return flexible;
    }

    /// <summary>The mean outdoor temperature in the middle of the event, over the first homes that have weather.</summary>
    public double TemperatureC(IEnumerable<ModelledHome> homes) => homes
        .Select(home => (double)home.Climate.At(Window.Start + Window.Duration / 2).TemperatureC)
        .Where(double.IsFinite).Take(2000).DefaultIfEmpty(double.NaN).Average();

    private MinuteSpan[] Locks(ModelledHome home) =>
        home.Home.Locks.Count == 0 ? [] : [.. home.Home.Locks.SelectMany(period => Locks(period, home.Climate.Zone))];

    private MinuteSpan[] Locks(LockPeriod period, DateTimeZone zone)
    {
        if (!_locks.TryGetValue((period, zone), out var spans))
        {
            spans = [.. ComfortContract.LocksAround(period, new Interval(Start, Start + Step * _steps), zone)];
            _locks[(period, zone)] = spans;
        }

        return spans;
    }

    private Conditions[] Weather(Climate climate)
    {
        if (!_weather.TryGetValue(climate, out var weather))
        {
            weather = LookUp(climate);
            _weather[climate] = weather;
        }

        return weather;
    }

    private Conditions[] LookUp(Climate climate)
    {
        Instant Middle(int step) => Start + Step * step + Step / 2;
        Conditions[] weather = [.. Enumerable.Range(0, _steps).Select(step => climate.At(Middle(step)))];
        if (!weather[_focus].IsKnown)
        {
            throw new InputException(
                ProblemCode.NoWeather, $"There is no weather for {Window.Start}. Import a forecast, or give {Input.Temperature}.");
        }

        foreach (var step in Enumerable.Range(0, _steps).OrderBy(step => Math.Abs(step - _focus)).Where(step => !weather[step].IsKnown))
        {
            weather[step] = weather[step - Math.Sign(step - _focus)] with { Hour = Middle(step).InZone(climate.Zone).Hour };
        }

        return weather;
    }
}
