using System.Collections.Concurrent;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>Ticks the dispatcher on a thread of its own, so that no request or job can starve it.</summary>
internal sealed class DispatchLoop : BackgroundService
{
    private readonly ServerClock _clock;
    private readonly ILogger _logger;
    private readonly ServerMetrics _metrics;
    private readonly ConcurrentQueue<Order> _lost = [];
    private volatile bool _isWorking = true;

    public DispatchLoop(Store store, IDevices devices, ServerClock clock, ILogger<DispatchLoop> logger, ServerMetrics metrics)
    {
        (_clock, _logger, _metrics) = (clock, logger, metrics);
        Dispatcher = new Dispatcher(store, devices, clock, clock.Uptime) { Lost = Keep };
    }

    public Dispatcher Dispatcher { get; }

    public bool IsWorking => _isWorking;

    /// <summary>The orders that have failed or been skipped since the last call.</summary>
    public IEnumerable<Order> TakeLost()
    {
        while (_lost.TryDequeue(out var order))
        {
            yield return order;
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.Factory.StartNew(
        () =>
        {
            do
            {
                Tick();
            }
            while (!stoppingToken.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(Math.Max(5, 1000 / _clock.Speed))));
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private void Tick()
    {
        string? fault;
        try
        {
            Dispatcher.Tick();
            _metrics.RunningOrders.Record(Dispatcher.Running);
            fault = Dispatcher.StoreFault;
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

    private void Keep(IReadOnlyList<Order> lost)
    {
        _metrics.LostOrders.Add(lost.Count);
        lost.ToList().ForEach(_lost.Enqueue);
    }
}
