using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>Runs a dispatcher for each shard that this server owns. They tick in turn, so only one thread ever sends.</summary>
internal sealed class ShardedDispatcher(Store store, ShardKeeper keeper, IDevices devices, IClock clock, Func<Duration> uptime)
    : IDispatcher
{
    private readonly Dictionary<ShardLease, Part> _parts = [];
    private readonly ConcurrentQueue<Stop> _stops = [];
    private (ILookup<int, (string Home, Device Device)> ByShard, Duration ReadAt)? _named;
    private bool _releasesAll, _homesChanged, _isHalted;

    /// <inheritdoc cref="Dispatcher.Lost"/>
    public Action<IReadOnlyList<Order>> Lost { get; init; } = _ => { };

    /// <inheritdoc cref="Dispatcher.Unstored"/>
    public Func<IReadOnlyList<Stop>> Unstored { get; init; } = () => [];

    public string? StoreFault { get; private set; }

    public int Running => _parts.Values.Sum(part => part.Dispatcher.Running);

    public IReadOnlyList<string> Unreleased => [.. _parts.Values.SelectMany(part => part.Dispatcher.Unreleased)];

    public void End(Stop stop) => _stops.Enqueue(stop);

    public void ReleaseAll() => Volatile.Write(ref _releasesAll, true);

    public void HomesChanged() => Volatile.Write(ref _homesChanged, true);

    public void Tick()
    {
        foreach (var lease in keeper.Leases.Where(lease => !lease.IsHandedBack && !_parts.ContainsKey(lease)))
        {
            var journal = new ShardJournal(store, lease, DevicesOf);
            var own = new ShardDevices(devices, lease);
            _parts[lease] =
                new Part(new Dispatcher(journal, own, clock, uptime) { Lost = Lost, Unstored = Unstored }, journal, own);
        }

        _isHalted |= Interlocked.Exchange(ref _releasesAll, false);
        var homesChanged = Interlocked.Exchange(ref _homesChanged, false);
        _named = homesChanged ? null : _named;
        while (_stops.TryDequeue(out var stop))
        {
            _parts.Values.ToList().ForEach(part => part.Dispatcher.End(stop));
        }

        // A report names its device, which only the shard that watches it knows.
        var reports = devices.TakeReports();
        string? fault = null;
        foreach (var (lease, part) in _parts.ToList())
        {
            if (!lease.IsLost)
            {
                part.Devices.Reports = reports;
                Tick(part, homesChanged);
                fault ??= lease.IsLost || _isHalted ? null : part.Dispatcher.StoreFault;
            }

            if (lease.IsLost || (lease.IsAskedFor && part.Dispatcher.StoreFault is null))
            {
                _parts.Remove(lease);
                lease.IsHandedBack = true;
            }
        }

        StoreFault = JournalRelease() ?? fault ?? keeper.Fault;
    }

    /// <summary>Journals what is left, and frees every shard. Ticks and the keeper's rounds must have ended.</summary>
    public void Stop()
    {
        _isHalted |= Interlocked.Exchange(ref _releasesAll, false);
        JournalRelease();
        foreach (var part in _parts.Values.Where(part => !part.Journal.IsLost))
        {
            part.Journal.Fault = null;
            part.Dispatcher.SaveChanges();
        }

        _parts.Clear();
        keeper.Leave();
    }

    private IEnumerable<(string Home, Device Device)> DevicesOf(int shard)
    {
        if (_named is not { } named || uptime() - named.ReadAt > Duration.FromSeconds(10))
        {
            _named = named = (store.DeviceHolds.Named().ToLookup(each => Shards.Of(each.Home)), uptime());
        }

        return named.ByShard[shard];
    }

    private void Tick(Part part, bool homesChanged)
    {
        // Every shard's releases go out before anything waits for the store.
        part.Journal.Fault = _isHalted ? "The release of all homes is not journalled yet." : null;
        if (_isHalted)
        {
            part.Dispatcher.ReleaseAll();
        }

        if (homesChanged)
        {
            part.Dispatcher.HomesChanged();
        }

        part.Dispatcher.Tick();
    }

    /// <summary>It is the operator's act and only ever releases, so it needs no lease.</summary>
    private string? JournalRelease()
    {
        try
        {
            if (_isHalted)
            {
                store.Orders.ReleaseAll();
                _isHalted = false;
            }

            return null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return fault.Message;
        }
    }

    private sealed record Part(Dispatcher Dispatcher, ShardJournal Journal, ShardDevices Devices);

    private sealed class ShardDevices(IDevices devices, ShardLease lease) : IDevices
    {
        public IReadOnlyList<DeviceReport> Reports { get; set; } = [];

        public bool IsConnected => devices.IsConnected;

        public int Connections => devices.Connections;

        public OrderReason? Refusal(Home home, Command command) => devices.Refusal(home, command);

        public IReadOnlyList<DeviceReport> TakeReports() => Reports;

        public void Send(IReadOnlyList<DeviceMessage> messages)
        {
            Func<bool> mayCommand = () => lease.IsConfirmed;
            devices.Send(lease.IsLost ? [] : [.. messages.Select(message => message with { MayCommand = mayCommand })]);
        }
    }
}
