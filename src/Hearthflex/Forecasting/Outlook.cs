using System.Collections.Concurrent;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>A span of time in quarter-hours, with each station's weather for it looked up once.</summary>
internal sealed class Outlook
{
    private static readonly Duration Step = Duration.FromMinutes(HomeOutlook.StepMinutes);

    private readonly ConcurrentDictionary<Climate, Conditions[]> _weather = new();
    private readonly int _steps, _focus;

    /// <param name="window">The event, which the weather must cover.</param>
    /// <param name="span">All that is looked at. Beyond the weather, its nearest known conditions hold.</param>
    public Outlook(Interval window, Interval span)
    {
        Window = window;
        Start = span.Start.FloorTo(Step);
        _steps = (int)Math.Ceiling((span.End - Start) / Step);
        _focus = (int)((window.Start + window.Duration / 2 - Start) / Step);
    }

    public Interval Window { get; }

    public Instant Start { get; }

    public double Minute(Instant time) => (time - Start).TotalMinutes;

    public Instant Time(double minute) => Start + Duration.FromSeconds(Math.Round(60 * minute));

    public HomeOutlook Of(ModelledHome home) => new(home, Weather(home.Climate), _focus);

    public Conditions At(ModelledHome home, double minute) =>
        Weather(home.Climate)[Math.Clamp((int)(minute / HomeOutlook.StepMinutes), 0, _steps - 1)];

    private Conditions[] Weather(Climate climate) => _weather.GetOrAdd(climate, static (climate, self) => self.LookUp(climate), this);

    private Conditions[] LookUp(Climate climate)
    {
        Instant Middle(int step) => Start + Step * step + Step / 2;
        Conditions[] weather = [.. Enumerable.Range(0, _steps).Select(step => climate.At(Middle(step)))];
        if (!weather[_focus].IsKnown)
        {
            throw new InputException($"There is no weather for {Window.Start}. Import a forecast, or give --temperature.");
        }

        foreach (var step in Enumerable.Range(0, _steps).OrderBy(step => Math.Abs(step - _focus)).Where(step => !weather[step].IsKnown))
        {
            weather[step] = weather[step - Math.Sign(step - _focus)] with { Hour = Middle(step).InZone(climate.Zone).Hour };
        }

        return weather;
    }
}
