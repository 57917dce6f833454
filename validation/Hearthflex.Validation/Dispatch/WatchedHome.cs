using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Validation.Dispatch;

internal enum Rule
{
    /// <summary>No device is commanded past its home's limit, its order's end or a stop, or before it has rested.</summary>
    Limit,

    /// <summary>A reachable device that should be off is told so within five seconds.</summary>
    Release,

    /// <summary>One that cannot be reached raises a problem.</summary>
    Problem,

    /// <summary>No order's state contradicts its device.</summary>
    State,
}

/// <summary>Holds the rules for one home, in true time, from what crosses the wire and what its relay really does.</summary>
/// <param name="check">Told each time that a rule is put to the test, and whether it held.</param>
internal sealed class WatchedHome(Home home, SimulatedRelay relay, Instant start, Action<Rule, bool, string> check)
{
    private static readonly Duration Promptly = Duration.FromSeconds(5), Minute = Duration.FromMinutes(1);

    private Order? _order;
    private Instant _began, _allowedUntil, _wantedUntil, _endedAt, _toldAt;
    private Instant _onSince = start, _offSince = start, _reachableSince = start, _strandedSince = start;
    private Instant? _dueAt;
    private bool _wasWanted, _isUnanswered;

    public Home Home => home;

    public SimulatedRelay Relay => relay;

    /// <summary>Whether this server's last word from the relay is that it is on.</summary>
    public bool WasHeardOn { get; private set; }

    /// <summary>The server has cause to look at this device now.</summary>
    public void Prompt(Instant now) => _dueAt ??= now + Promptly;

    /// <summary>An order that was given up while nothing could be journalled runs again, to its own end.</summary>
    public void RestartServer(List<Order> journal)
    {
        WasHeardOn = false;
        _wantedUntil = _order is not null && journal[_order.Number].IsRunning ? _allowedUntil : _wantedUntil;
    }

    public void Stop(Instant now, string? onlyEvent = null)
    {
        if (onlyEvent is null || onlyEvent == _order?.Event)
        {
            _allowedUntil = Instant.Min(_allowedUntil, now);
            _wantedUntil = Instant.Min(_wantedUntil, now);
        }
    }

    public void Hear(DeviceNews news, Instant now)
    {
        WasHeardOn = news == DeviceNews.On || (WasHeardOn && news == DeviceNews.Online);
        _isUnanswered &= news != DeviceNews.Off;

        // A relay may switch twice between two checks.
        _offSince = news == DeviceNews.On ? now : _offSince;
        _strandedSince = news == DeviceNews.Off ? now : _strandedSince;
        if (news is DeviceNews.On or DeviceNews.Online)
        {
            Prompt(now);
        }
    }

    /// <param name="order">The journal's running order for this home.</param>
    public void Send(DeviceMessage message, Order? order, Instant now)
    {
        if (message.IsRelease)
        {
            _toldAt = now;
            _dueAt = null;
            _wantedUntil = Instant.Min(_wantedUntil, now);
            _endedAt = Instant.Min(_endedAt, now);
        }

        if (message.Command is null)
        {
            return;
        }

        check(Rule.Limit, order is not null, "is commanded with no order in the journal");
        if (order is not null && order.Number != _order?.Number)
        {
            // The order counts from its planned start, up to a minute earlier, and ends up to 35 s early by its timer.
            var rest = Duration.Max(Duration.FromMinutes(10), _endedAt - _began) - 3 * Minute;
            check(Rule.Limit, _order is null || now - _endedAt >= rest, "is blocked again before it has rested");
            _order = order;
            _began = now;
            _allowedUntil = now + (order.Command.Until - message.SentAt);
            _endedAt = now;
        }

        var latestEnd = now + DeviceMessage.Expiry + message.Lease;
        check(Rule.Limit, latestEnd <= _allowedUntil && latestEnd - _began <= home.MaxBlock, "is commanded past its limit");
        _wantedUntil = _allowedUntil;
        _endedAt = latestEnd;
        _isUnanswered = true;
    }

    /// <param name="isReachable">Whether server, broker and device are up, and messages pass.</param>
    /// <param name="unreleased">What the dispatcher reports; null while the server is down.</param>
    /// <param name="journal">Null unless the server has been able to write it for some minutes.</param>
    public void Check(Instant now, bool isReachable, Func<IReadOnlyList<string>>? unreleased, List<Order>? journal)
    {
        var isWanted = now < _wantedUntil;
        var isStray = relay.IsOn && !isWanted;
        _onSince = relay.IsOn ? _onSince : now;
        _offSince = relay.IsOn ? now : _offSince;
        _reachableSince = isReachable && isStray ? _reachableSince : now;
        _strandedSince = isStray && unreleased is not null && (_isUnanswered || WasHeardOn) ? _strandedSince : now;
        if (_wasWanted && !isWanted && _toldAt < _wantedUntil)
        {
            Prompt(now);
        }

        _wasWanted = isWanted;
        _dueAt = isReachable && isStray ? _dueAt : null;
        if (isReachable && isStray)
        {
            // A relay whose report was lost is found when it is next asked.
            var isForgotten = now - Instant.Max(_reachableSince, _toldAt) > 16 * Minute;
            check(Rule.Release, !(now > _dueAt) && !isForgotten, "should be off, and is not told");
        }

        if (now - _strandedSince > Minute + Promptly)
        {
            check(Rule.Problem, unreleased!().Contains(home.Id), "is stuck on, and no problem says so");
        }

        if (journal is not null && _order is not null && journal[_order.Number] is var stored)
        {
            // A relay that restarts without a word is found at its next renewal.
            check(Rule.State, stored.State != OrderState.Active || now - _offSince < 7 * Minute, "is off while its order is active");
            var isStillOurs = relay.IsOn && _onSince < _endedAt - Minute && now > _endedAt + Minute && _isUnanswered;
            var isOpen = stored is { Holds: not null, State: not OrderState.Done };
            check(Rule.State, !isStillOurs || isOpen, "is on while its order is closed");
        }
    }
}
