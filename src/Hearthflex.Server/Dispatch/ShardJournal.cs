using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>One shard's part of the journal, for as long as its lease holds. Every write is fenced.</summary>
/// <param name="devicesOf">A shard's devices, which are read once for all shards.</param>
internal sealed class ShardJournal(Store store, ShardLease lease, Func<int, IEnumerable<(string Home, Device Device)>> devicesOf)
    : IJournal
{
    private List<Order> _due = [];

    /// <summary>Due orders whose start failed, perhaps after the store had kept it. None of them was sent.</summary>
    private List<Order> _doubtful = [];

    /// <summary>Why the store is left alone for the rest of this tick, so that waiting for it delays no release.</summary>
    public string? Fault { get; set; }

    public bool IsLost => lease.IsLost;

    public bool MayCommand => Fault is null && lease.IsConfirmed;

    /// <summary>Leaves time for a slow tick within the 30 seconds that an opt-out may take.</summary>
    public Duration HomesRefresh => Duration.FromSeconds(20);

    private int Shard => lease.Owned.Shard;

    public DateTimeZone Zone() => Use(() => store.Settings.ZoneOrUtc);

    public IReadOnlyList<Home> Homes(IEnumerable<string> ids) => Use(() => store.Homes.Among(ids.Distinct()));

    public IEnumerable<(string Home, Device Device)> Devices() => Use(() => devicesOf(Shard));

    public HashSet<string> CancelledEvents() => Use(store.Orders.CancelledEvents);

    // The store is asked about the owner too, since a suspended machine's clock does not show that the lease has run out.
    public HashSet<(string Event, int Number)> Marked() =>
        Use(() => store.Owners.IsCurrent(lease.Owned) ? store.Orders.Marked(Shard) : throw Lose());

    public List<Order> Sent(Instant since) => Use(() => store.Orders.Sent(since, Shard));

    public List<Order> Due(Instant now)
    {
        if (_doubtful.Count > 0)
        {
            Write(() => store.Orders.UndoStart(_doubtful));
            _doubtful = [];
        }

        return _due = Use(() => store.Orders.Due(now, Shard));
    }

    public List<Order> Start(List<Order> decided, Instant now)
    {
        List<DeviceHold> holds =
        [
            .. from order in decided
               where order.IsRunning
               select new DeviceHold(order.Holds!.Key, order.Command.Home, order.Command.Until + Dispatcher.Lease),
        ];
        List<Order> journalled = [];
        _doubtful = _due;
        Write(() =>
        {
            var refused = store.DeviceHolds.Take(holds, now);
            journalled = store.Orders.Start(Shard, decided.ConvertAll(order => order.IsRunning && refused.Contains(order.Command.Home)
                ? order.Because(OrderReason.SharedDevice) with { State = OrderState.Skipped, SentAt = null, Holds = null }
                : order));
        });
        _doubtful = [];
        _due = [];
        return journalled;
    }

    public void Save(IEnumerable<Order> orders) => Write(() => store.Orders.Advance(orders));

    /// <summary>The server journals it once for all shards, and sets <see cref="Fault"/> until it has.</summary>
    public void ReleaseAll() => Use(() => true);

    // A store that had a single server has that one's notes.
    public string? Noted(string name) => Use(() => store.Settings.Get($"{name}:{Shard}") ?? store.Settings.Get(name));

    public void Note(string name, string value) => Write(() => store.Settings.Set($"{name}:{Shard}", value));

    private void Write(Action work) => Use(() => store.Owners.TryFenced(lease.Owned, work) ? true : throw Lose());

    private T Use<T>(Func<T> work)
    {
        if (!MayCommand)
        {
            throw new InvalidOperationException(Fault ?? $"The store has not confirmed the lease on shard {Shard}.");
        }

        try
        {
            return work();
        }
        catch (Exception fault)
        {
            Fault = fault.Message;
            throw;
        }
    }

    private InvalidOperationException Lose()
    {
        lease.IsLost = true;
        return new InvalidOperationException($"Another server has taken shard {Shard}.");
    }
}
