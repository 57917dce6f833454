using System.Collections.Concurrent;
using System.Diagnostics;
using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Server.Background;

/// <summary>
/// Keeps the homes' models in memory. Changes made through this server count at once, and those of other programs
/// within a minute.
/// </summary>
internal sealed class LoadedPortfolio
{
    private static readonly TimeSpan Fresh = TimeSpan.FromMinutes(1);

    private readonly Store _store;
    private volatile Loaded? _loaded;
    private int _changes;

    public LoadedPortfolio(Store store, Notifications notifications)
    {
        _store = store;
        notifications.Heard += _ => Forget();
    }

    private Loaded Current => _loaded is { } loaded && loaded.Age.Elapsed < Fresh ? loaded : _loaded = new Loaded(_store);

    /// <summary>Another whenever the portfolio may have changed.</summary>
    public object Version => Current.Id;

    /// <summary>How often it has been changed through this server.</summary>
    public int Changes => Volatile.Read(ref _changes);

    public void Forget()
    {
        _loaded = null;
        Interlocked.Increment(ref _changes);
    }

    public HomeModel? ModelOf(string home) => Current.Models.Value.TryGetValue(home, out var stored) ? stored.Model : null;

    public ForecastResult Forecast(ForecastRequest request, double? temperatureC, string? group)
    {
        var portfolio = Current.Portfolios.GetOrAdd((request.Model, group), _ => Forecasts.Load(_store, request.Model, group));
        return Forecasts.Run(_store, portfolio, request, temperatureC);
    }

    private sealed class Loaded(Store store)
    {
        public Guid Id { get; } = Guid.NewGuid();

        public Stopwatch Age { get; } = Stopwatch.StartNew();

        public Lazy<Dictionary<string, StoredModel>> Models { get; } =
            new(() => store.Models.All(IdentificationMethod.Auto), LazyThreadSafetyMode.PublicationOnly);

        public ConcurrentDictionary<(ForecastModel, string?), Portfolio> Portfolios { get; } = [];
    }
}
