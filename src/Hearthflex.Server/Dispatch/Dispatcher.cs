using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>
/// Carries out the journal's orders. Four rules keep a home from being left cold. No command is sent that is not in the journal.
/// Every command is a short lease that the device ends by itself, and no lease reaches past the order's end. A release needs
/// neither journal nor permission. A device that is not wanted on is released until it says that it is off.
/// Call <see cref="Tick"/> every second or so, from one thread.
/// </summary>
/// <param name="uptime">Time since some start, from a clock that is never set.</param>
internal sealed class Dispatcher(IJournal journal, IDevices devices, IClock clock, Func<Duration> uptime) : IDispatcher
{
    public static readonly Duration Lease = Duration.FromMinutes(15), Renewal = Duration.FromMinutes(5),
        Retry = Duration.FromSeconds(30);

    /// <summary>A device that could be reached, and has not confirmed by then, has failed.</summary>
    public static readonly Duration Patience = Duration.FromMinutes(3);

    /// <summary>A day's limit looks back 24 hours, from a block of up to six.</summary>
    private static readonly Duration Memory = Duration.FromHours(31);

    /// <summary>About a tenth of a second's sending, so that questions to a whole fleet delay no command.</summary>
    private const int MostPollsInATick = 500;

    private readonly Dictionary<string, DeviceState> _devices = [];
    private readonly Dictionary<string, History> _histories = [];
    private readonly Dictionary<(string Event, int Number), Order> _unsaved = [];
    private readonly ConcurrentQueue<Stop> _told = [];
    private readonly ClockWatch _clockWatch = new(journal);
    private Dictionary<string, Home> _known = [];
    private HashSet<string> _cancelled = [];
    private HashSet<(string Event, int Number)> _marked = [];
    private DateTimeZone _zone = DateTimeZone.Utc;
    private Duration _readAt;
    private int _connections;
    private bool _hasRecovered, _releasesAll, _isHalted;
    private volatile bool _homesChanged;

    /// <summary>For all homes, in a store that no other server uses.</summary>
    public Dispatcher(Store store, IDevices devices, IClock clock, Func<Duration> uptime)
        : this(new WholeJournal(store), devices, clock, uptime)
    {
    }

    /// <summary>Told of the orders that failed or were skipped in a tick, so that spares can be added to the journal.</summary>
    public Action<IReadOnlyList<Order>> Lost { get; init; } = _ => { };

    /// <summary>The stops that the journal does not show yet. While there are any, nothing starts.</summary>
    public Func<IReadOnlyList<Stop>> Unstored { get; init; } = () => [];

    public string? StoreFault { get; private set; }

    public int Running => _devices.Values.Count(device => device.Order is { IsRunning: true });

    // An address that never answered, and that no home names any more, was a typing error.
    public IReadOnlyList<string> Unreleased =>
    [
        .. from device in _devices.Values
           where device.OwesRelease && device.IsUnreleased(uptime()) && (device.IsNamed || device.Order?.ConfirmedAt is not null)
           select device.Home,
    ];

    public void ReleaseAll() => Volatile.Write(ref _releasesAll, true);

    public void End(Stop stop) => _told.Enqueue(stop);

    public void HomesChanged() => _homesChanged = true;

    public void Tick()
    {
        var now = clock.GetCurrentInstant();
        var up = uptime();

        // Before the journal is read, so that a stop which is stored just now shows in one or the other.
        var unstored = Unstored();
        StoreFault = null;
        _hasRecovered = _hasRecovered || Try(() => Recover(now, up));
        if (!_hasRecovered)
        {
            return;
        }

        Try(() => Refresh(up));
        Listen(up);
        var lost = Review(unstored, now, up);

        // Releases leave before anything waits to write.
        Send(_devices.Values, now, up);
        _isHalted = _isHalted && !Try(journal.ReleaseAll);
        Try(SaveChanges);
        Try(() => _clockWatch.Note(now, up, Running > 0));
        if (!_isHalted && unstored.Count == 0)
        {
            Try(() => Start(now, up, lost));
        }

        if (lost.Count > 0)
        {
            Lost(lost);
        }
    }

    /// <summary>Journals what has become of the orders that were sent. If that fails, it is kept for the next try.</summary>
    public void SaveChanges()
    {
        if (_unsaved.Count > 0)
        {
            journal.Save(_unsaved.Values);
            _unsaved.Clear();
        }
    }

    /// <summary>Picks up from the journal. Every device that may still be held is renewed or released at once.</summary>
    private void Recover(Instant now, Duration up)
    {
        var sent = journal.Sent(now - Memory);
        var latest = sent.Select(order => order.EndedAt ?? order.SentAt ?? now).Append(now).Max();
        var restLeft = _clockWatch.Recover(latest, now, up);
        _cancelled = journal.CancelledEvents();
        ReadHomes(sent.Where(order => order.IsRunning || order.Holds is not null));
        ReadDevices(up);
        foreach (var order in sent)
        {
            HistoryOf(order.Command.Home).Sent.Add(order);
            HistoryOf(order.Command.Home).RestsUntil = up + restLeft;

            // A store of an early release does not say where a running order went.
            var holds = order.Holds ?? (order.IsRunning ? _known.GetValueOrDefault(order.Command.Home)?.Device : null);
            if (holds is { Problem: null })
            {
                Begin(order with { Holds = holds }, now, up);
            }
            else if (order.IsRunning)
            {
                var endedAt = Instant.Min(now, order.Command.Until);
                Record(order.Because(OrderReason.DeviceRemoved) with { State = OrderState.Failed, EndedAt = endedAt });
            }
        }
    }

    private void Refresh(Duration up)
    {
        _cancelled = journal.CancelledEvents();
        _marked = Running > 0 ? journal.Marked() : [];
        if (_homesChanged || up - _readAt > journal.HomesRefresh)
        {
            // Cleared first, so that a change during the reading is not missed. A failure is tried again at once.
            _homesChanged = false;
            _readAt = -Memory;
            ReadHomes([]);
            ReadDevices(up);
        }
    }

    /// <summary>Reads the homes of these orders, and those whose devices an order holds.</summary>
    private void ReadHomes(IEnumerable<Order> orders)
    {
        var ids =
            _devices.Values.Select(device => device.Order).OfType<Order>().Concat(orders).Select(order => order.Command.Home);
        _zone = journal.Zone();
        _known = journal.Homes(ids).ToDictionary(home => home.Id);
    }

    private void ReadDevices(Duration up)
    {
        var named = new HashSet<DeviceState>();
        foreach (var (home, device) in journal.Devices())
        {
            var state = StateOf(device, home);
            state.Home = state.Order is null ? home : state.Home;
            named.Add(state);
        }

        foreach (var (key, device) in _devices)
        {
            device.IsNamed = named.Contains(device);
            if (!device.IsNamed && device.Order is null)
            {
                _devices.Remove(key);
            }
        }

        _readAt = up;
    }

    private void Listen(Duration up)
    {
        foreach (var report in devices.TakeReports())
        {
            _devices.GetValueOrDefault(report.Device)?.Hear(report, up, isOurs: journal.MayCommand);
        }

        if (devices.Connections is var connections && connections != _connections)
        {
            _connections = connections;
            foreach (var device in _devices.Values)
            {
                device.Forget(up);
            }
        }
    }

    /// <summary>Brings each order into line with its device, and ends those that must end.</summary>
    /// <returns>Those for which a spare is wanted.</returns>
    private List<Order> Review(IReadOnlyList<Stop> unstored, Instant now, Duration up)
    {
        var releasesAll = Interlocked.Exchange(ref _releasesAll, false);
        _isHalted |= releasesAll;
        var wasClockSet = _clockWatch.WasSet(now, up);
        foreach (var history in wasClockSet ? _histories.Values.ToList() : [])
        {
            history.RestsUntil = up + ClockWatch.RestAfterStep;
        }

        List<Stop> stops = [.. unstored];
        while (_told.TryDequeue(out var stop))
        {
            stops.Add(stop);
        }

        var lost = new List<Order>();
        var canReach = journal.MayCommand && devices.IsConnected;
        foreach (var device in _devices.Values)
        {
            if (device.Order is { IsRunning: true } order)
            {
                // A device that cannot be asked has not failed.
                device.GivesUpAt = canReach && !device.Obeys(up) ? device.GivesUpAt : up + Patience;
                var isOver = OrderProgress.IsOver(device, now, up);
                var halt = _isHalted ? OrderReason.AllReleased : wasClockSet ? OrderReason.ClockSet : Halt(order, stops);
                Update(device, OrderProgress.OfRunning(device, halt ?? (isOver ? null : Withdrawal(order, stops, now)), now, up));
                if (!device.Order.IsRunning)
                {
                    device.Release(up);
                    lost.AddRange(isOver || halt is not null ? [] : [order]);
                }
            }
            else if (releasesAll && device.IsOn != false)
            {
                device.Release(up);
            }

            if (device.Order is { IsRunning: false })
            {
                Update(device, OrderProgress.OfEnded(device, _known.GetValueOrDefault(device.Home), now));
            }
        }

        return lost;
    }

    /// <summary>Why the order's whole event has stopped; null if it has not.</summary>
    private OrderReason? Halt(Order order, List<Stop> stops)
    {
        // A running order has a reason only if its release was journalled just before a crash or a takeover.
        var isReleased = order.Reason is not null || _marked.Contains((order.Event, order.Number))
            || stops.Exists(stop => stop.Kind == StopKind.ReleaseAll);
        var isCancelled = _cancelled.Contains(order.Event) || stops.Exists(stop => stop.Cancels(order));
        return isReleased ? OrderReason.AllReleased : isCancelled ? OrderReason.Cancelled : null;
    }

    /// <summary>Why this home no longer takes the order; null if it does.</summary>
    private OrderReason? Withdrawal(Order order, List<Stop> stops, Instant now)
    {
        var home = _known.GetValueOrDefault(order.Command.Home);
        if (!SendingCheck.Accepts(home, order, now, _zone) || stops.Exists(stop => stop.Withdraws(order)))
        {
            return OrderReason.Withdrawn;
        }

        var isTooLong = order.Command.IsPause() && !order.IsTest && now - order.SentAt >= home!.MaxBlock;
        return home!.Device != order.Holds ? OrderReason.DeviceChanged : isTooLong ? OrderReason.LimitShortened : Refusal(
            home, order);
    }

    private void Send(IEnumerable<DeviceState> states, Instant now, Duration up)
    {
        var messages = new List<DeviceMessage>();
        var polls = 0;
        var mayCommand = journal.MayCommand;
        foreach (var device in devices.IsConnected ? states : [])
        {
            if (device.Next(now, up, mayCommand, mayPoll: polls < MostPollsInATick) is { } message)
            {
                messages.Add(message);
                polls += message.IsQuestion ? 1 : 0;
            }
        }

        devices.Send(messages);
    }

    private void Start(Instant now, Duration up, List<Order> lost)
    {
        var due = journal.Due(now);
        if (due.Count == 0)
        {
            return;
        }

        ReadHomes(due);
        var starting = new HashSet<string>();

        // If this fails, none of them is sent.
        var decided = journal.Start(due.ConvertAll(order => Decide(order, starting, now, up)), now);
        lost.AddRange(decided.Where(
            order => order.State == OrderState.Skipped && now < order.Command.Until && !_cancelled.Contains(order.Event)));
        var started = new List<DeviceState>();
        foreach (var order in decided.Where(order => order.IsRunning))
        {
            var sent = HistoryOf(order.Command.Home).Sent;
            sent.RemoveAll(earlier => earlier.Holds is null && earlier.EndedAt < now - Memory);
            sent.Add(order);
            started.Add(Begin(order, now, up));
            started[^1].IsNamed = true;
        }

        Send(started, now, up);
    }

    /// <summary>The order as sent or skipped.</summary>
    /// <param name="starting">The devices of the orders that start in this tick.</param>
    private Order Decide(Order order, HashSet<string> starting, Instant now, Duration up)
    {
        var history = _histories.GetValueOrDefault(order.Command.Home);
        var home = _known.GetValueOrDefault(order.Command.Home);
        var key = home?.Device?.Key ?? "";
        var device = _devices.GetValueOrDefault(key);
        var isBusy = starting.Contains(key) || device?.Order is { IsRunning: true }
            || history?.Sent.Exists(sent => sent.IsRunning) == true;

        // One quarter-hour of a schedule follows another with no time to answer.
        var follows = !order.Command.IsPause() && now - device?.Order?.EndedAt < Order.OnTime;
        var mayBeHeld = device is { OwesRelease: true } and ({ IsOn: true } or { IsOn: null, Order: not null })
            && !follows && !order.IsTest;
        var (until, refusal) = _cancelled.Contains(order.Event) ? (now, OrderReason.Cancelled)
            : isBusy ? (now, OrderReason.InAnotherEvent)
            : history?.RestsUntil > up ? (now, OrderReason.RestUnknown)
            : SendingCheck.Allow(order, home, history?.Sent ?? [], now, _zone);
        refusal ??= Refusal(home!, order) ?? (mayBeHeld ? OrderReason.NotReleased : null);
        if (refusal is not null)
        {
            return order.Because(refusal) with { State = OrderState.Skipped };
        }

        starting.Add(key);
        var command = order.Command with { Until = until };
        return order with { State = OrderState.Sent, SentAt = now, Holds = home!.Device, Command = command };
    }

    // A timer that failed one test may be tested again.
    private OrderReason? Refusal(Home home, Order order) =>
        devices.Refusal(order.IsTest ? home with { Timer = TimerProof.Unproven } : home, order.Command);

    private DeviceState Begin(Order order, Instant now, Duration up)
    {
        var device = StateOf(order.Holds!, order.Command.Home);
        if (device.Order is { } last)
        {
            // The new order's release will do for both.
            Record(last with
            {
                State = last.State == OrderState.Failed ? last.State : OrderState.Done,
                EndedAt = last.EndedAt ?? Instant.Min(now, last.Command.Until),
                Holds = null,
            });
        }

        device.Begin(order, now, up);
        return device;
    }

    private void Update(DeviceState device, Order order)
    {
        if (!ReferenceEquals(order, device.Order))
        {
            Record(order);
            device.Order = order.Holds is null ? null : order;
        }
    }

    private void Record(Order order)
    {
        var sent = HistoryOf(order.Command.Home).Sent;
        sent[sent.FindLastIndex(each => each.Event == order.Event && each.Number == order.Number)] = order;
        _unsaved[(order.Event, order.Number)] = order;
    }

    private DeviceState StateOf(Device device, string home) =>
        _devices.TryGetValue(device.Key, out var state) ? state : _devices[device.Key] = new DeviceState(device, home);

    private History HistoryOf(string home) => _histories.TryGetValue(home, out var history) ? history : _histories[home] = new();

    /// <summary>
    /// After one failure the store is left alone until the next tick, so that waiting for it delays no release.
    /// </summary>
    private bool Try(Action work)
    {
        try
        {
            if (StoreFault is null)
            {
                work();
            }
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            StoreFault = fault.Message;
        }

        return StoreFault is null;
    }

    /// <summary>What a home has lately been sent.</summary>
    private sealed class History
    {
        public List<Order> Sent { get; } = [];

        /// <summary>The uptime until which it takes no order, after the clock was set.</summary>
        public Duration RestsUntil { get; set; }
    }
}
