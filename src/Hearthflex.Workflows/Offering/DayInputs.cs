using System.Collections.Concurrent;
using Hearthflex.Buildings;
using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Optimization;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Offering;

/// <param name="TemperatureC">A steady temperature in place of the stored weather.</param>
internal sealed record DayRequest(LocalDate Day, string Zone, Tariff Tariff, double? TemperatureC);

/// <summary>
/// The weather and prices around one day. That day must be covered; the days around it are repeated from it where they are not.
/// Safe on any number of threads.
/// </summary>
internal sealed class DayInputs
{
    private const int MostClimates = 1000;

    private static readonly Duration Hour = Duration.FromHours(1), WholeDay = Duration.FromHours(24);

    private readonly Store? _store;
    private readonly DayRequest _request;
    private readonly Interval _day, _span;
    private readonly Dictionary<Instant, MarketPrice> _prices;
    private readonly ConcurrentDictionary<string, Climate> _climates = [];
    private readonly SortedSet<string> _warnings = [];
    private IReadOnlySet<string>? _stations;

    /// <param name="store">Null needs a steady temperature and a fixed tariff.</param>
    /// <param name="span">All the time that will be asked for.</param>
    public DayInputs(Store? store, DayRequest request, Interval span)
    {
        double?[] prices = [request.Tariff.Buy, request.Tariff.Night, request.Tariff.Sell];
        if (request.TemperatureC is not (null or (>= -40 and <= 45))
            || prices.Any(price => price is not (null or (> -1e5 and < 1e5))))
        {
            throw new InputException("The temperature or a price is out of range. Give −40 to 45 °C, and prices in EUR/MWh.");
        }

        _store = store;
        _request = request;
        _span = span;
        Zone = DateTimeZoneProviders.Tzdb[request.Zone];
        _day = new Interval(Zone.AtStartOfDay(request.Day).ToInstant(), Zone.AtStartOfDay(request.Day.PlusDays(1)).ToInstant());
        _prices = store?.Prices.All().ToDictionary(price => price.Time) ?? [];
    }

    public DateTimeZone Zone { get; }

    public IReadOnlyCollection<string> Warnings
    {
        get
        {
            lock (_warnings)
            {
                return [.. _warnings];
            }
        }
    }

    /// <summary>
    /// By time and whether consumption is above what was declared; null unless the store has them for the whole day.
    /// </summary>
    public Func<Instant, bool, double>? Imbalance =>
        Enumerable.Range(0, (int)(_day.Duration / HeatingProblem.Step))
            .All(t => _prices.GetValueOrDefault(
                _day.Start + HeatingProblem.Step * t) is { ImbalanceShort: not null, ImbalanceLong: not null })
            ? (time, isShort) => Nearest(time, "imbalance prices",
                at => _prices.GetValueOrDefault(at) is { } price ? isShort ? price.ImbalanceShort : price.ImbalanceLong : null)
            : null;

    public Price Price(Instant time) =>
        _request.Tariff.At(
            time, Zone, at => Nearest(at, "day-ahead prices", other => _prices.GetValueOrDefault(other)?.DayAhead));

    /// <summary>The building within its household's flexibility and contract, if the store has a home of its id.</summary>
    public Building UnderContract(Building building)
    {
        if (_store?.Homes.Find(building.Id) is not { } home)
        {
            return building;
        }

        return building with { MaxDriftK = Math.Min(ComfortContract.DriftK(home), building.MaxDriftK ?? double.MaxValue) };
    }

    /// <summary>The schedule with its home's standing locks, which offers keep away from.</summary>
    public DaySchedule WithLocks(DaySchedule day)
    {
        if (_store?.Homes.Find(day.Building.Id) is not { Locks.Count: > 0 } home)
        {
            return day;
        }

        lock (_warnings)
        {
            _warnings.Add("Some homes have standing locks, which schedules and baselines do not allow for. "
                + "Those homes offer nothing in a lock, or in the rest before or after it.");
        }

        return day with { CrowdsALock = new ComfortContract(home, _store.Settings.ZoneOrUtc).CrowdsALock };
    }

    public Climate Climate(Building building)
    {
        if (_request.TemperatureC is { } steadyC)
        {
            return _climates[""] = _climates.GetValueOrDefault("") ?? Series.Climate.Steady(steadyC, _span, Zone);
        }

        if (_store is null || (_stations ??= _store.Weather.Stations()) is not { Count: > 0 } stations)
        {
            throw new InputException(
                ProblemCode.NoWeather,
                $"There is no weather. Import some with {Remedy.ImportWeather}, or give {Input.Temperature}.");
        }

        var station = Stations.Of(_store.Homes.Find(building.Id) ?? new Home(building.Id), stations);
        if (!_climates.TryGetValue(station, out var climate))
        {
            // With a station for each home, keeping them all would take memory in proportion to the portfolio.
            if (_climates.Count > MostClimates)
            {
                _climates.Clear();
            }

            var weather = _store.Weather.Read(station).BestKnown();
            var start = _span.Start.FloorTo(Hour);
            TimeSeries Padded(TimeSeries? series, Func<Instant, double>? missing) =>
                new(start, Hour, Enumerable.Range(0, (int)(_span.Duration / Hour) + 2)
                .Select(hour => start + Hour * hour)
                .Select(time => (float)Nearest(time, "weather",
                    at => series?.Interpolate(at) is { } value and not double.NaN ? value : missing?.Invoke(at))).ToArray());
            climate = _climates[station] =
                new Climate(new Weather(Padded(weather?.TemperatureC, null), Padded(weather?.SolarWM2, _ => double.NaN)), Zone);
        }

        return climate;
    }

    private double Nearest(Instant time, string what, Func<Instant, double?> find)
    {
        for (var at = time; ; at = DayNearer(at))
        {
            if (find(at) is { } value)
            {
                if (at != time)
                {
                    lock (_warnings)
                    {
                        _warnings.Add(
                            $"The store lacks {what} for some of the time around {_request.Day:uuuu-MM-dd}, "
                            + "so the nearest day's were repeated.");
                    }
                }

                return value;
            }

            if (_day.Contains(at) || _day.Duration == Duration.Zero)
            {
                var (code, otherwise) = what == "weather"
                    ? (ProblemCode.NoWeather, (Problem)$"give {Input.Temperature}")
                    : (ProblemCode.NoPrices, (Problem)$"choose another {Input.Tariff}");
                throw new InputException(
                    code, $"The store has no {what} for {at}. Import some that cover {_request.Day:uuuu-MM-dd}, or {otherwise}.");
            }
        }
    }

    /// <summary>24 hours nearer the day, or less where that would step over a day that the clocks shorten.</summary>
    private Instant DayNearer(Instant time) => time < _day.Start
        ? time + (time + WholeDay < _day.End ? WholeDay : _day.Duration)
        : time - (time - WholeDay >= _day.Start ? WholeDay : _day.Duration);
}
