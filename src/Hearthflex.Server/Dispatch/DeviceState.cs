using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>
/// What is wanted of one device beside what it last reported, and the message that would close the gap. Nothing counts as done
/// because it was sent. Durations are uptimes.
/// </summary>
internal sealed class DeviceState(Device device, string home)
{
    /// <summary>
    /// With ticks a second apart, this tells a device within five seconds, and does not flood one that is stuck.
    /// </summary>
    private static readonly Duration Soon = Duration.FromSeconds(3);

    /// <summary>How often a device with nothing to do is asked, in case its report of a change was lost.</summary>
    private static readonly Duration Poll = Duration.FromMinutes(15);

    /// <summary>A command may be on its way for one expiry, and a report from before it arrived for another.</summary>
    private static readonly Duration Settling = 2 * DeviceMessage.Expiry;

    private Duration _sendsAt, _sentAt = -Soon, _settlesAt, _heldUntil, _doubtedSince;
    private bool _awaitsAnswer, _isOffline, _wasOn, _wasToldOff;

    public Device Device { get; set; } = device;

    public string Home { get; set; } = home;

    /// <summary>Whether a home names it. One that was replaced or erased is kept only until it is released.</summary>
    public bool IsNamed { get; set; }

    /// <summary>The order that holds it: running, or over with its release still open.</summary>
    public Order? Order { get; set; }

    /// <summary>Null if that is not known.</summary>
    public bool? IsOn { get; private set; }

    public bool OwesRelease { get; private set; }

    /// <summary>The running order's end, which small steps of the clock do not move.</summary>
    public Duration EndsAt { get; private set; }

    /// <summary>When the running order is given up unless the device says that it obeys.</summary>
    public Duration GivesUpAt { get; set; }

    /// <summary>Why the device refused the running order, if it did.</summary>
    public string? Refusal { get; private set; }

    /// <inheritdoc cref="DeviceNews.Complained"/>
    public string? Complaint { get; private set; }

    /// <summary>Whether it has left the broker or come back since its order began.</summary>
    public bool WasAway { get; private set; }

    /// <summary>Whether it has been asked for its state since its timer should have run out.</summary>
    public bool WasAsked { get; private set; }

    /// <summary>Whether it has reported that it is on since its order ended.</summary>
    public bool HasOutstayed { get; private set; }

    /// <summary>A timer starts on arrival, so the last lease is short by the longest that a message may take.</summary>
    public Duration TimerEndsAt => EndsAt - DeviceMessage.Expiry;

    /// <summary>Whether a relay test is leaving the block to the device's own timer.</summary>
    public bool IsProvingTimer =>
        Order is { IsTest: true, IsRunning: true, ConfirmedAt: not null } && Device.Protocol != Device.ZigbeeWithoutTimer;

    public bool Obeys(Duration up) => up < _heldUntil;

    public bool IsUnreleased(Duration up) => OwesRelease && IsOn != false && up - _doubtedSince >= Settling;

    /// <summary>Takes up a new order, or one from the journal, which may have been sent a moment ago.</summary>
    public void Begin(Order order, Instant now, Duration up)
    {
        Order = order;
        Device = order.Holds!;
        Home = order.Command.Home;
        EndsAt = up + (order.Command.Until - now);
        GivesUpAt = up + Dispatcher.Patience;
        IsOn = null;
        Refusal = Complaint = null;
        OwesRelease = WasAway = WasAsked = HasOutstayed = _awaitsAnswer = false;
        _heldUntil = order.State == OrderState.Active ? up + Dispatcher.Retry : up;
        _settlesAt = up + Settling;
        _sendsAt = up;
        if (!order.IsRunning)
        {
            Release(up);
        }
    }

    /// <summary>Has it told to switch off, now and until it says that it has.</summary>
    public void Release(Duration up)
    {
        _doubtedSince = OwesRelease ? _doubtedSince : up;
        _wasOn = IsOn == true || Order?.ConfirmedAt is not null;
        _wasToldOff = false;
        _sendsAt = up;
        OwesRelease = true;
    }

    /// <summary>Whatever was sent or said lately may have been lost.</summary>
    public void Forget(Duration up)
    {
        IsOn = null;
        _awaitsAnswer = _isOffline = false;
        _heldUntil = Duration.Min(_heldUntil, up + Dispatcher.Retry);
        _sendsAt = up;
    }

    /// <param name="isOurs">
    /// False while another dispatcher may have taken over, and ordered a block that we do not know of.
    /// </param>
    public void Hear(DeviceReport report, Duration up, bool isOurs)
    {
        WasAway |= report.News is DeviceNews.Online or DeviceNews.Offline;
        _isOffline = report.News == DeviceNews.Offline;
        switch (report.News)
        {
            case DeviceNews.Online:
                Forget(up);
                break;
            case DeviceNews.Offline:
                IsOn = null;
                _heldUntil = up;
                break;
            case DeviceNews.Refused:
                Refusal ??= report.Reason;
                break;
            case DeviceNews.Complained:
                Complaint = report.Reason;
                break;
            case var news when Order is { IsRunning: true }:
                HearWhileRunning(news == DeviceNews.On, up);
                break;
            case DeviceNews.Off:
                HearOff(up);
                break;
            case DeviceNews.On when isOurs || OwesRelease:
                HearStrayOn(up);
                break;
        }
    }

    /// <summary>The message that is due, if any. Call it only while messages can leave.</summary>
    /// <param name="mayPoll">Whether there is room for a question that nothing waits for.</param>
    public DeviceMessage? Next(Instant now, Duration up, bool mayCommand, bool mayPoll)
    {
        if (up < _sendsAt)
        {
            return null;
        }

        if (Order is { IsRunning: true } order)
        {
            return IsProvingTimer ? AskAfterTimer(now, up) : mayCommand ? Lease(order.Command, now, up) : null;
        }

        if (OwesRelease)
        {
            // Not every device announces its return, so one that may be keeping a home cold is told often.
            _wasToldOff = true;
            return Send(new(Device, null, Duration.Zero, now), up, _wasOn && !_isOffline ? Soon : Dispatcher.Retry);
        }

        return mayCommand && mayPoll ? Send(Question(now), up, Poll) : null;
    }

    private void HearWhileRunning(bool isOn, Duration up)
    {
        IsOn = isOn;
        if (!isOn)
        {
            _heldUntil = up;
            SendSoon();
        }
        else if (_awaitsAnswer)
        {
            // Only an answer counts: a relay that is on after a restart has lost its timer.
            _sendsAt = Order!.IsTest ? up : _sentAt + Dispatcher.Renewal;
            _heldUntil = _sentAt + Dispatcher.Renewal + 2 * Dispatcher.Retry;
        }
    }

    private void HearOff(Duration up)
    {
        IsOn = false;
        _doubtedSince = up;
        if (OwesRelease && _wasToldOff)
        {
            OwesRelease = up < _settlesAt;
            _sendsAt = OwesRelease ? _settlesAt : up + Poll;
        }
    }

    private void HearStrayOn(Duration up)
    {
        _doubtedSince = OwesRelease && IsOn != false ? _doubtedSince : up;
        IsOn = OwesRelease = HasOutstayed = _wasOn = true;
        SendSoon();
    }

    private DeviceMessage? Lease(Command command, Instant now, Duration up)
    {
        var lease = Duration.Min(Dispatcher.Lease, Duration.Min(command.Until - now - DeviceMessage.Expiry, TimerEndsAt - up));
        if (lease < Duration.FromSeconds(1))
        {
            return null;
        }

        // That it was off is no longer news.
        IsOn = IsOn == true ? true : null;
        _awaitsAnswer = true;
        _settlesAt = up + Settling;
        return Send(new(Device, command, lease, now), up, Dispatcher.Retry);
    }

    // Many Zigbee relays say nothing when their timer ends.
    private DeviceMessage? AskAfterTimer(Instant now, Duration up)
    {
        WasAsked = up >= TimerEndsAt + Soon;
        return WasAsked ? Send(Question(now), up, Soon) : null;
    }

    private DeviceMessage Question(Instant now) => new(Device, null, Duration.Zero, now) { IsQuestion = true };

    private void SendSoon() => _sendsAt = Duration.Min(_sendsAt, _sentAt + Soon);

    private DeviceMessage Send(DeviceMessage message, Duration up, Duration again)
    {
        _sentAt = message.IsQuestion ? _sentAt : up;
        _sendsAt = up + again;
        return message;
    }
}
