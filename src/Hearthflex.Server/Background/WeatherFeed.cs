using Hearthflex.Formats.Standards;
using Hearthflex.Homes;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Background;

/// <summary>Fetches each station's forecast every hour from an address that answers as Open-Meteo does.</summary>
internal sealed class WeatherFeed(
    Store store, ServerOptions options, Notifications notifications, INodes nodes, ILogger<WeatherFeed> logger,
    ServerMetrics metrics)
    : Loop(options.Clock, logger, metrics)
{
    private const string FetchedAt = "weather-fetched-at";
    private static readonly Duration Stale = Duration.FromHours(6);

    // The operator chose this address, and no other that it might point to.
    private readonly HttpClient _http = new(new SocketsHttpHandler { AllowAutoRedirect = false })
    {
        Timeout = TimeSpan.FromSeconds(30),
        MaxResponseContentBufferSize = 8 << 20,
    };

    private Duration _pause;

    public Problem? StaleWarning => options.WeatherUrl is null ? null
        : !long.TryParse(store.Settings.Get(FetchedAt), out var seconds)
            ? "No weather forecast has been fetched yet. See the server's log."
        : options.Clock.GetCurrentInstant() - Instant.FromUnixTimeSeconds(seconds) > Stale
            ? (Problem)($"The weather forecast is stale: it was last fetched at {Instant.FromUnixTimeSeconds(seconds)}. "
                + $"See the server's log.")
        : null;

    protected override Duration Pause => _pause;

    /// <summary>For a request that gives this temperature, or none.</summary>
    public IEnumerable<Problem> Warnings(double? temperatureC) =>
        temperatureC is null && StaleWarning is { } warning ? [warning] : [];

    public override void Dispose()
    {
        _http.Dispose();
        base.Dispose();
    }

    protected override async Task Round(CancellationToken cancellation)
    {
        // A node that does not lead looks again soon, as it may come to.
        _pause = Duration.FromSeconds(15);
        if (options.WeatherUrl is not { } url || !nodes.Leads)
        {
            return;
        }

        _pause = Duration.FromMinutes(5);
        foreach (var (station, address) in Addresses(url))
        {
            var json = await _http.GetStringAsync(address, cancellation);
            var now = options.Clock.GetCurrentInstant();

            // The service's values for hours that have passed stand in for observations, unless there are real ones.
            var observed = store.Weather.Read(station).Samples.Where(sample => sample.Issued is null)
                .Select(sample => sample.Time)
                .ToHashSet();
            store.Weather.Save(
                OpenMeteo.Parse(json, "The weather service's answer").Where(sample => !observed.Contains(sample.Time))
                .Select(sample => (station, sample with { Issued = sample.Time + Duration.FromHours(1) <= now ? null : now })));
        }

        store.Settings.Set(FetchedAt, $"{options.Clock.GetCurrentInstant().ToUnixTimeSeconds()}");
        notifications.Announce(News.PortfolioChanged);
        _pause = Duration.FromHours(1);
    }

    /// <summary>A station is where its homes are. Without any position, the address itself must say where.</summary>
    private List<(string Station, string Address)> Addresses(Uri url)
    {
        var stations = store.Weather.Stations();
        var query = "hourly=temperature_2m,shortwave_radiation&timeformat=unixtime&past_days=2&forecast_days=7";
        var address = $"{url.AbsoluteUri}{(url.Query.Length > 0 ? '&' : '?')}{query}";
        string StationOf(Home home) => home.Station ?? (stations.Count == 0 ? Stations.Default : Stations.Of(home, stations));
        if (url.Query.Contains("latitude=", StringComparison.Ordinal))
        {
            return [(StationOf(new Home("")), address)];
        }

        (string, string) Centre(IGrouping<string, Home> homes) => (
            homes.Key,
            $"{address}&latitude={homes.Average(home => home.Latitude):F2}&longitude={homes.Average(home => home.Longitude):F2}");
        List<(string, string)> placed =
        [
            .. store.Homes.All().Where(home => home.Latitude + home.Longitude is not null).GroupBy(StationOf).Select(Centre),
        ];
        return placed.Count > 0 ? placed
            : throw new InputException(options.HostWording.Say(
                $"No home has a position. Give some one, or add ?latitude=…&longitude=… to {Input.WeatherUrl}."));
    }
}
