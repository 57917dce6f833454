using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Makes each station's climate once, for all its homes. Safe on any number of threads.</summary>
internal sealed class Climates
{
    private const int MostKept = 128;

    private readonly ConcurrentDictionary<(string Station, string Zone), Lazy<Climate?>> _made = new();
    private readonly Dictionary<string, Place> _places = [];
    private readonly IReadOnlySet<string> _stations;
    private readonly Func<string, DateTimeZone, Climate?> _make;

    /// <param name="view">Which of a station's weather to use.</param>
    /// <param name="adapt">Turns the station's climate, if it has one, into the one wanted.</param>
    /// <param name="homes">All the store's homes, if they are at hand.</param>
    public Climates(
        Store store, Func<WeatherHistory, Weather?> view, Func<Climate?, DateTimeZone, Climate?>? adapt = null,
        IReadOnlyList<Home>? homes = null)
    {
        _stations = store.Weather.Stations();
        foreach (var home in homes ?? store.Homes.Each())
        {
            if (home is { Latitude: { } latitude, Longitude: { } longitude })
            {
                _places.TryAdd(StationOf(home), new Place(latitude, longitude));
            }
        }

        _make = (station, zone) =>
        {
            var climate = view(store.Weather.Read(station)) is { } weather
                ? new Climate(weather, zone, _places.TryGetValue(station, out var place) ? place : null)
                : null;
            return adapt is null ? climate : adapt(climate, zone);
        };
    }

    /// <summary>Refuses a steady temperature that no weather on earth has.</summary>
    public static void CheckSteady(double? temperatureC)
    {
        if (temperatureC is not (null or (>= -60 and <= 60)))
        {
            throw new InputException($"A temperature of {temperatureC} °C is out of range. Give −60 to 60 °C.");
        }
    }

    /// <summary>Empty if the home has none.</summary>
    public static string StationOf(Home home, IReadOnlySet<string> stations)
    {
        try
        {
            return Stations.Of(home, stations);
        }
        catch (InputException)
        {
            return "";
        }
    }

    public string StationOf(Home home) => StationOf(home, _stations);

    public Climate? Of(Home home, DateTimeZone zone)
    {
        var key = (Station: StationOf(home), zone.Id);
        if (_made.TryGetValue(key, out var made))
        {
            return made.Value;
        }

        // With a station for each home, keeping them all would take memory in proportion to the portfolio.
        if (_made.Count > MostKept)
        {
            _made.Clear();
        }

        return _made.GetOrAdd(key, new Lazy<Climate?>(() => _make(key.Station, zone))).Value;
    }
}
