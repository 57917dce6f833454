using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>
/// Carries out the journal's orders. Three rules keep a home from being left cold. Nothing is sent that is not in the journal.
/// Every command is a short lease that the device ends by itself, and no lease reaches past the order's end. A release needs
/// neither journal nor permission. Call <see cref="Tick"/> every second or so, from one thread.
/// </summary>
/// <param name="uptime">Time since some start, from a clock that is never set.</param>
internal sealed class Dispatcher(IJournal journal, IDevices devices, IClock clock, Func<Duration> uptime) : IDispatcher
{
    private const string SeenAt = "dispatcher-seen-at", SteppedAt = "clock-set-at";

    public static readonly Duration Lease = Duration.FromMinutes(15), Renewal = Duration.FromMinutes(5),
        Retry = Duration.FromSeconds(30);

    /// <summary>A device that has not confirmed by then has failed.</summary>
    public static readonly Duration Patience = Duration.FromMinutes(3);

    private static readonly Duration Memory = Duration.FromHours(31), LargestDrift = Duration.FromMinutes(1);

    private static readonly Duration RestAfterStep = Duration.FromHours(2);

    private readonly Dictionary<string, Tracked> _homes = [];
    private readonly Dictionary<(string Event, int Number), Order> _unsaved = [];
    private Dictionary<string, Home> _known = [];
    private HashSet<string> _cancelled = [];
    private HashSet<(string Event, int Number)> _marked = [];
    private DateTimeZone _zone = DateTimeZone.Utc;
    private (Instant Time, Duration Uptime)? _last;
    private Duration? _homesReadAt;
    private Duration _notesTimeAt;
    private Instant? _steppedAt;
    private bool _releasesAll, _isHalted;
    private volatile bool _homesChanged;

    /// <summary>For all homes, in a store that no other server uses.</summary>
    public Dispatcher(Store store, IDevices devices, IClock clock, Func<Duration> uptime)
        : this(new WholeJournal(store), devices, clock, uptime)
    {
    }

    /// <summary>Told of the orders that failed or were skipped in a tick, so that spares can be added to the journal.</summary>
    public Action<IReadOnlyList<Order>> Lost { get; init; } = _ => { };

    public string? StoreFault { get; private set; }

    public int Running => _homes.Values.Count(home => home.Running is not null);

    public void ReleaseAll() => Volatile.Write(ref _releasesAll, true);

    public void HomesChanged() => _homesChanged = true;

    public void Tick()
    {
        var (now, up) = (clock.GetCurrentInstant(), uptime());
        StoreFault = null;
        if (_last is null && !Try(() => Recover(now, up)))
        {
            return;
        }

        Try(() => Refresh(up));
        var drift = now - _last!.Value.Time - (up - _last.Value.Uptime);
        var isStepped = drift > LargestDrift || drift < -LargestDrift;
        _isHalted |= Interlocked.Exchange(ref _releasesAll, false);
        var stop = _isHalted ? Order.AllReleased : isStepped ? "The clock was set." : null;
        _last = (now, up);
        _steppedAt = isStepped ? now : _steppedAt;
        var lost = new List<Order>();
        var parting = new List<DeviceMessage>();
        foreach (var report in devices.TakeReports())
        {
            Hear(report, now, up);
        }

        foreach (var home in _homes.Values)
        {
            // Once the clock has been set, the journal no longer says how long ago a home was blocked.
            home.RestsUntil = isStepped ? up + RestAfterStep : home.RestsUntil;
            Review(home, stop, now, up, lost);
        }

        if (_isHalted && Try(journal.ReleaseAll))
        {
            _isHalted = false;
        }

        SaveChanges();
        Try(() => NoteTime(now, up), when: _steppedAt is not null || (up >= _notesTimeAt && Running > 0));
        Try(() => Start(now, up, lost, parting), when: StoreFault is null && !_isHalted);
        var messages = _homes.Values.Select(home => home.NextMessage(journal, now, up)).OfType<DeviceMessage>();
        devices.Send([.. parting, .. messages]);
        Try(() => Lost(lost), when: lost.Count > 0);
    }

    /// <summary>Journals what has become of the orders that were sent, or keeps it for the next try.</summary>
    public void SaveChanges()
    {
        if (Try(() => journal.Save(_unsaved.Values), when: _unsaved.Count > 0))
        {
            _unsaved.Clear();
        }
    }

    /// <summary>Picks up from the journal. Every home that may still be held is renewed or released at once.</summary>
    private void Recover(Instant now, Duration up)
    {
        var sent = journal.Sent(now - Memory);
        var seenAt = NotedTime(SeenAt);
        var steppedAt = NotedTime(SteppedAt);
        _cancelled = journal.CancelledEvents();
        ReadHomes(up, sent);
        foreach (var order in sent)
        {
            var home = Track(order.Command.Home);
            home.Sent.Add(order);
            home.Running = order.IsRunning ? order : home.Running;
            home.GivesUpAt = up + Patience;
            home.EndsAt = order.IsRunning ? up + (order.Command.Until - now) : home.EndsAt;
            home.RestsUntil = steppedAt is { } stepped
                ? up + Duration.Min(RestAfterStep, stepped + RestAfterStep - now) : Duration.Zero;
            home.ReleasesLeft = (order.EndedAt ?? order.Command.Until) + Lease > now ? Tracked.Releases : home.ReleasesLeft;
        }

        // A journal from the future shows that the clock was set back meanwhile.
        _last = (sent.Select(order => order.EndedAt ?? order.SentAt ?? now).Append(now).Append(seenAt ?? now).Max(), up);
    }

    /// <summary>Lets the next start see that the clock was set, which would otherwise lengthen a block or shorten a rest.</summary>
    private void NoteTime(Instant now, Duration up)
    {
        journal.Note(SeenAt, $"{now.ToUnixTimeSeconds()}");
        if (_steppedAt is not null)
        {
            journal.Note(SteppedAt, $"{now.ToUnixTimeSeconds()}");
        }

        _notesTimeAt = up + LargestDrift;
        _steppedAt = null;
    }

    private Instant? NotedTime(string name) =>
        long.TryParse(journal.Noted(name), out var seconds) ? Instant.FromUnixTimeSeconds(seconds) : null;

    private void Refresh(Duration up)
    {
        _cancelled = journal.CancelledEvents();
        var isRunning = _homes.Values.Any(home => home.Running is not null);
        _marked = isRunning ? journal.Marked() : [];
        if (_homesChanged || (isRunning && up - _homesReadAt > journal.HomesRefresh))
        {
            ReadHomes(up, []);
        }
    }

    /// <summary>Reads the homes of these orders, and those under a command.</summary>
    private void ReadHomes(Duration up, List<Order> orders)
    {
        _homesChanged = false;
        var ids = _homes.Values.Select(home => home.Running).OfType<Order>().Concat(orders).Select(order => order.Command.Home);
        var known = journal.Homes(ids).ToDictionary(home => home.Id);
        _zone = journal.Zone();
        _known = known;
        _homesReadAt = up;
    }

    private void Hear(DeviceReport report, Instant now, Duration up)
    {
        // A home that we never commanded is its owner's to switch.
        if (!_homes.TryGetValue(report.Home, out var home))
        {
            return;
        }

        // Nor is a block undone that the shard's next owner may have ordered.
        if (home.Running is null && report.IsCommanded && up > home.SettlesAt && !journal.MayCommand)
        {
            return;
        }

        if (home.Running is { State: OrderState.Sent } order && report.IsCommanded)
        {
            Update(home, order with { State = OrderState.Active, ConfirmedAt = now });
            home.SendsAt = up + Renewal;
        }
        else if (home.Running is null
            && (report.IsCommanded ? now < home.Sent[^1].Command.Until + Duration.FromHours(3) : up > home.SettlesAt))
        {
            // A late or repeated command may have blocked it again, or may yet.
            home.ReleasesLeft = report.IsCommanded ? Tracked.Releases : 0;
            home.SendsAt = report.IsCommanded ? Duration.Min(home.SendsAt, up + Retry) : up;
        }
    }

    private void Review(Tracked home, string? stop, Instant now, Duration up, List<Order> lost)
    {
        if (home.Running is not { } order)
        {
            return;
        }

        // A device that cannot be asked again has not failed. The shard's next owner may have heard from it.
        home.GivesUpAt = journal.MayCommand ? home.GivesUpAt : up + Patience;

        // A running order has a note only if its release was journalled just before a crash or a takeover.
        stop ??= _marked.Contains((order.Event, order.Number)) ? Order.AllReleased : order.Note;
        var isOver = now >= order.Command.Until || up >= home.EndsAt;
        var isTooLong = !isOver && order.Command.IsPause() && !order.IsTest
            && now - order.SentAt >= _known.GetValueOrDefault(home.Id)?.MaxBlock;
        var hasWithdrawn = !isOver && !SendingCheck.Accepts(_known.GetValueOrDefault(home.Id), order, now, _zone);
        var hasFailed = order.State == OrderState.Sent && (isOver || up >= home.GivesUpAt);
        var note = stop ?? (_cancelled.Contains(order.Event) ? Order.Cancelled
            : hasWithdrawn ? "The home opted out, took the day off or left."
            : isTooLong ? "The home's longest block was shortened."
            : hasFailed ? "The device did not confirm."
            : null);
        if (isOver || note is not null)
        {
            var endedAt = Instant.Max(order.SentAt!.Value, Instant.Min(now, order.Command.Until));
            Update(home, order with { State = hasFailed ? OrderState.Failed : OrderState.Done, EndedAt = endedAt, Note = note });
            home.ReleasesLeft = Tracked.Releases;
            home.SendsAt = up;
            if (!isOver && stop is null && !_cancelled.Contains(order.Event))
            {
                lost.Add(order);
            }
        }
    }

    private void Start(Instant now, Duration up, List<Order> lost, List<DeviceMessage> parting)
    {
        var due = journal.Due(now);
        if (due.Count == 0)
        {
            return;
        }

        ReadHomes(up, due);

        // If this fails, none of them is sent.
        var decided = journal.Start(Decide(due, now, up), _known, now);
        lost.AddRange(decided.Where(
            order => order.State == OrderState.Skipped && now < order.Command.Until && !_cancelled.Contains(order.Event)));
        foreach (var order in decided.Where(order => order.IsRunning))
        {
            var home = Track(order.Command.Home);
            if (home is { ReleasesLeft: > 0, Device: { } former } && former.DeviceAddress != _known[home.Id].DeviceAddress)
            {
                parting.Add(new DeviceMessage(former, null, Duration.Zero, now));
            }

            home.EndsAt = up + (order.Command.Until - now);
            home.Sent.RemoveAll(earlier => earlier.Command.Until < now - Memory);
            home.Sent.Add(order);
            home.Running = order;
            home.Device = _known[home.Id];
            home.SendsAt = up;
            home.GivesUpAt = up + Patience;
        }
    }

    /// <summary>Each order as sent or skipped.</summary>
    private List<Order> Decide(List<Order> due, Instant now, Duration up)
    {
        var decided = new List<Order>();
        var starting = new HashSet<string>();
        foreach (var order in due)
        {
            var home = _homes.GetValueOrDefault(order.Command.Home);
            var known = _known.GetValueOrDefault(order.Command.Home);
            var (until, refusal) = _cancelled.Contains(order.Event) ? (now, Order.Cancelled)
                : home?.Running is not null || starting.Contains(order.Command.Home) ? (now, "The home is in another event.")
                : home?.RestsUntil > up ? (now, "The clock was set, so the home's rest cannot be told.")
                : SendingCheck.Allow(order, known, home?.Sent ?? [], now, _zone);
            refusal ??= devices.Refusal(known!, order.Command);
            if (refusal is null)
            {
                starting.Add(order.Command.Home);
                decided.Add(order with { State = OrderState.Sent, SentAt = now, Command = order.Command with { Until = until } });
            }
            else
            {
                decided.Add(order with { State = OrderState.Skipped, Note = refusal });
            }
        }

        return decided;
    }

    private Tracked Track(string id) =>
        _homes.TryGetValue(id, out var home) ? home : _homes[id] = new Tracked(id) { Device = _known.GetValueOrDefault(id) };

    private void Update(Tracked home, Order order)
    {
        home.Sent[home.Sent.LastIndexOf(home.Running!)] = _unsaved[(order.Event, order.Number)] = order;
        home.Running = order.IsRunning ? order : null;
    }

    private bool Try(Action work, bool when = true)
    {
        try
        {
            if (when)
            {
                work();
            }

            return true;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            StoreFault = fault.Message;
            return false;
        }
    }
}
