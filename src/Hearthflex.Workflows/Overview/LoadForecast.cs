using Hearthflex.Forecasting;
using Hearthflex.Series;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Overview;

/// <summary>What one event would give if it began now, or on any hour of the next two days.</summary>
/// <param name="Forecasts">The first is for now. They end where the weather does.</param>
internal sealed record LoadForecast(IReadOnlyList<Forecast> Forecasts)
{
    /// <summary>Today and tomorrow, which is what the day-ahead market trades.</summary>
    public const int Hours = 48;

    public bool EndsEarly => Forecasts.Count <= Hours;

    /// <summary>The soonest that an event could begin: the next five minutes of the clock.</summary>
    public static Instant Soonest(Instant now) => now.FloorTo(Duration.FromMinutes(5)) + Duration.FromMinutes(5);

    public static LoadForecast Of(Instant start, Duration length, Func<Interval, ForecastResult> forecast)
    {
        var forecasts = new List<Forecast>();
        var hour = Duration.FromHours(1);
        foreach (var from in Enumerable.Range(1, Hours).Select(i => start.FloorTo(hour) + hour * i).Prepend(start))
        {
            try
            {
                forecasts.Add(forecast(new Interval(from, from + length)).Forecast);
            }
            catch (InputException fault) when (fault.InnerException is null)
            {
                break;
            }
        }

        return new(forecasts);
    }
}
