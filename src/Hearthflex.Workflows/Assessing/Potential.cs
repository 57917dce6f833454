using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Assessing;

/// <summary>One event at a steady temperature, and how it changes with the hour, the temperature and its length.</summary>
/// <param name="ByHour">The headline event started at each local hour, 0 to 23.</param>
/// <param name="Grid">For each of the temperatures, the headline event with each of the durations.</param>
/// <param name="SeenC">The range of temperature during the readings.</param>
/// <param name="OutliersKw">The meters that are left out of every forecast, with their expected load.</param>
internal sealed record Potential(
    Forecast Headline,
    bool IsCooling,
    IReadOnlyList<Forecast> ByHour,
    IReadOnlyList<double> TemperaturesC,
    IReadOnlyList<Duration> Durations,
    IReadOnlyList<IReadOnlyList<Forecast>> Grid,
    (double Coldest, double Warmest) SeenC,
    IReadOnlyDictionary<string, HomeShare> Shares,
    IReadOnlyDictionary<string, double> OutliersKw)
{
    /// <summary>How far the table goes beyond the weather that was seen.</summary>
    private const double BeyondSeenK = 4;

    /// <summary>As many temperatures as fit across a page.</summary>
    private const double MostColumns = 16;

    public static readonly Duration UsualPause = Duration.FromHours(1);

    private static readonly Duration[] Pauses =
        [UsualPause, Duration.FromMinutes(45), Duration.FromMinutes(30), Duration.FromMinutes(15)];

    /// <summary>The store must hold an identified home.</summary>
    public static Potential Of(Store store, AssessRequest request, Action<double> progress, CancellationToken cancellation)
    {
        var zone = store.Settings.ZoneOrUtc;
        var portfolio = new Portfolio(store, request.Method, request.Import.Group);
        var weather = new TypicalWeather(store, portfolio, zone);
        Instant At(LocalDate day, int hour) => day.At(new LocalTime(hour, 0)).InZoneLeniently(zone).ToInstant();
        IReadOnlyList<ModelledHome> Homes(LocalDate day, double outdoorC) =>
            portfolio.During(new Interval(At(day, 0), At(day.PlusDays(3), 0)), outdoorC);
        ForecastRequest Event(Instant start, Duration length) => new(new Interval(start, start + length))
        {
            Flexibility = request.Flexibility,
            Model = request.Method == IdentificationMethod.Paper ? ForecastModel.Paper : ForecastModel.Auto,
        };
        Forecast[] Forecasts(IReadOnlyList<ModelledHome> homes, IEnumerable<ForecastRequest> events) =>
            [.. events.ToList().AsParallel().AsOrdered().WithCancellation(cancellation).Select(
                one => Forecaster.Forecast(homes, one))];

        (double HeatingKw, double CoolingKw) Load(double outdoorC)
        {
            var like = weather.DayLike(outdoorC);
            var loads = Homes(like, outdoorC).Select(home => home.Model.At(home.Climate.At(At(like, 17))))
                .ToLookup(operation => operation.IsCooling, operation => operation.ExpectedKw);
            return (loads[false].Sum(), loads[true].Sum());
        }

        var isCooling = Load(request.TemperatureC ?? weather.HotC).CoolingKw > Load(request.TemperatureC ?? weather.ColdC)
            .HeatingKw;
        var temperatureC = request.TemperatureC ?? (isCooling ? weather.HotC : weather.ColdC);
        var day = weather.DayLike(temperatureC);
        var all = Homes(day, temperatureC);
        var outliersKw = Outliers.Among(all, At(day, 0));
        List<ModelledHome> Kept(IEnumerable<ModelledHome> some) => [.. some.Where(home => !outliersKw.ContainsKey(home.Home.Id))];
        var homes = Kept(all);

        (Forecast[] ByHour, Forecast Headline) Pause(Duration length)
        {
            var hours = Forecasts(homes, Enumerable.Range(0, 24).Select(hour => Event(At(day, hour), length)));
            return (hours, request.Hour is { } given ? hours[given] : hours.MaxBy(forecast => forecast.ReductionKw.Mean)!);
        }

        bool MostCanBear(Interval window) => HomeShare.Of(homes, Event(window.Start, window.Duration)).Values
            .Sum(share => share.LongestBlock >= window.Duration ? share.ExpectedKw : -share.ExpectedKw) >= 0;
        var (byHour, headline) = request.Duration is { } asked
            ? Pause(asked)
            : Pauses.Select(Pause)
                .First(pause => pause.Headline.Window.Duration == Pauses[^1] || MostCanBear(pause.Headline.Window));

        var temperatures =
            Steps(Math.Min(weather.ColdestC - BeyondSeenK, temperatureC), Math.Max(weather.WarmestC + BeyondSeenK, temperatureC));
        var durations = DurationsFor(portfolio, headline.Window.Duration);
        var grid = new List<IReadOnlyList<Forecast>>();
        foreach (var outdoorC in temperatures)
        {
            grid.Add(Forecasts(Kept(Homes(day, outdoorC)), durations.Select(length => Event(headline.Window.Start, length))));
            progress((double)grid.Count / temperatures.Count);
        }

        var shares = HomeShare.Of(all, Event(headline.Window.Start, headline.Window.Duration));
        return new Potential(
            headline, isCooling, byHour, temperatures, durations, grid, (weather.ColdestC, weather.WarmestC), shares, outliersKw);
    }

    private static List<double> Steps(double fromC, double untilC)
    {
        var step = Math.Ceiling((untilC - fromC) / MostColumns);
        int first = (int)Math.Floor(fromC / step), last = (int)Math.Ceiling(untilC / step);
        return [.. Enumerable.Range(first, last - first + 1).Select(i => i * step).Where(outdoorC => Math.Abs(outdoorC) <= 60)];
    }

    private static List<Duration> DurationsFor(Portfolio portfolio, Duration asked)
    {
        var longest = portfolio.Homes.Select(pair => pair.Home.MaxBlock).Append(ComfortContract.DefaultMaxBlock).Max();
        int[] minutes = [15, 30, 45, 60, 90, 120, 180, 240];
        return [.. minutes.Select(length => Duration.FromMinutes(length))
            .Where(length => length <= longest).Union([asked]).Order()];
    }
}
