using System.Collections.Concurrent;
using System.Diagnostics;
using Hearthflex.Planning;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>Ticks the dispatcher on a thread of its own, so that no request or job can starve it.</summary>
internal sealed class DispatchLoop : BackgroundService
{
    private readonly IDispatcher _dispatcher;
    private readonly ShardKeeper? _keeper;
    private readonly ServerClock _clock;
    private readonly ILogger _logger;
    private readonly ServerMetrics _metrics;
    private readonly ConcurrentQueue<Order> _lost = [];
    private readonly Store? _ownStore;
    private volatile IReadOnlyList<string> _unreleased = [];
    private volatile bool _isWorking = true;
    private long _tickedAt = Stopwatch.GetTimestamp();

    public DispatchLoop(
        Store store, IDevices devices, ServerOptions options, INodes nodes, UnstoredStops stops, Notifications notifications,
        ILogger<DispatchLoop> logger, ServerMetrics metrics)
    {
        _clock = options.Clock;
        _logger = logger;
        _metrics = metrics;
        var running = Stopwatch.StartNew();
        _keeper = options.IsClustered
            ? new ShardKeeper(store.Owners, nodes, devices, () => Duration.FromTimeSpan(running.Elapsed))
            : null;

        // An import locks a SQLite file for minutes, and no release may wait for that.
        _ownStore = store.IsShared ? null : Store.Open(store.Name, lockTimeoutSeconds: 1);
        var journal = _ownStore ?? store;
        _dispatcher = _keeper is null
            ? new Dispatcher(journal, devices, _clock, _clock.Uptime) { Lost = Keep, Unstored = () => stops.All }
            : new ShardedDispatcher(journal, _keeper, devices, _clock, _clock.Uptime) { Lost = Keep, Unstored = () => stops.All };
        stops.All.ToList().ForEach(Hear);
        notifications.Stopped += Hear;
        notifications.Heard += Hear;
    }

    /// <inheritdoc cref="IDispatcher.Unreleased"/>
    public IReadOnlyList<string> Unreleased => _unreleased;

    public bool IsWorking => _isWorking && !IsStuck;

    /// <summary>Those whose lease is confirmed, in order. A single server has them all.</summary>
    public IReadOnlyList<int> OwnedShards => _keeper is null
        ? [.. Enumerable.Range(0, Shards.Count)]
        : [.. _keeper.Leases.Where(lease => lease.IsConfirmed).Select(lease => lease.Owned.Shard).Order()];

    /// <inheritdoc cref="ShardKeeper.HasUnowned"/>
    public bool HasUnownedShards => _keeper?.HasUnowned == true;

    /// <inheritdoc cref="ShardKeeper.SeesStrangers"/>
    public bool SeesStrangers => _keeper?.SeesStrangers == true;

    private bool IsStuck => Stopwatch.GetElapsedTime(Volatile.Read(ref _tickedAt)) > Dispatcher.Renewal.ToTimeSpan();

    /// <summary>The orders that have failed or been skipped since the last call.</summary>
    public IEnumerable<Order> TakeLost()
    {
        while (_lost.TryDequeue(out var order))
        {
            yield return order;
        }
    }

    public override void Dispose()
    {
        _ownStore?.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Leases are renewed on another thread, so a long tick loses no shard.
        await Task.WhenAll(
            Repeat(Tick, TimeSpan.FromMilliseconds(Math.Max(5, 1000 / _clock.Speed)), stoppingToken),
            _keeper is null ? Task.CompletedTask : Repeat(KeepShards, TimeSpan.FromSeconds(1), stoppingToken));
        try
        {
            (_dispatcher as ShardedDispatcher)?.Stop();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The leases lapse by themselves.
            _logger.Failed("Giving up the shards", fault.Message);
        }
    }

    private static Task Repeat(Action work, TimeSpan pause, CancellationToken stoppingToken) => Task.Factory.StartNew(
        () =>
        {
            do
            {
                work();
            }
            while (!stoppingToken.WaitHandle.WaitOne(pause));
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <summary>Unless a tick has hung: then the leases lapse, and other servers take the homes.</summary>
    private void KeepShards()
    {
        if (!IsStuck)
        {
            _keeper!.Round();
        }
    }

    private void Tick()
    {
        Volatile.Write(ref _tickedAt, Stopwatch.GetTimestamp());
        string? fault;
        try
        {
            _dispatcher.Tick();
            _metrics.RunningOrders.Record(_dispatcher.Running);
            _metrics.OwnedShards.Record(OwnedShards.Count);
            NoteUnreleased(_dispatcher.Unreleased);
            fault = _dispatcher.StoreFault;
        }
        catch (Exception error)
        {
            // Meanwhile the devices' own timers release the homes.
            fault = error.ToString();
        }

        if (fault is not null && _isWorking)
        {
            _metrics.Faults.Add(1);
            _logger.Failed("The dispatcher", fault);
        }

        _isWorking = fault is null;
    }

    private void Hear(Stop stop)
    {
        if (stop.Kind == StopKind.ReleaseAll)
        {
            _dispatcher.ReleaseAll();
        }
        else
        {
            _dispatcher.End(stop);
        }
    }

    private void Hear(News news)
    {
        if (news == News.HomesChanged)
        {
            _dispatcher.HomesChanged();
        }
    }

    private void NoteUnreleased(IReadOnlyList<string> homes)
    {
        foreach (var home in homes.Except(_unreleased))
        {
            _logger.Failed($"Releasing the home '{home}'", "its device has not confirmed, and may still block the appliance.");
        }

        _unreleased = homes;
        _metrics.UnconfirmedReleases.Record(homes.Count);
    }

    private void Keep(IReadOnlyList<Order> lost)
    {
        _metrics.LostOrders.Add(lost.Count);
        lost.ToList().ForEach(_lost.Enqueue);
    }
}
