using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>A home that has been sent something. Durations are uptimes.</summary>
internal sealed class Tracked(string id)
{
    /// <summary>Enough tries to outlast a lease.</summary>
    public const int Releases = 32;

    public string Id => id;

    /// <summary>The home as it was when last commanded, so that it can be released even after it is erased.</summary>
    public Home? Device { get; set; }

    public List<Order> Sent { get; } = [];

    public Order? Running { get; set; }

    public int ReleasesLeft { get; set; }

    public Duration SendsAt { get; set; }

    public Duration GivesUpAt { get; set; }

    public Duration RestsUntil { get; set; }

    /// <summary>The running order's end, which small steps of the clock do not move.</summary>
    public Duration EndsAt { get; set; }

    /// <summary>Until then a command may still be on its way, so a report of release proves nothing.</summary>
    public Duration SettlesAt { get; set; }

    /// <summary>The lease or release that is due, if any. It then counts as sent.</summary>
    public DeviceMessage? NextMessage(IJournal journal, Instant now, Duration up)
    {
        if (up < SendsAt || Device is null || (Running is not null && !journal.MayCommand))
        {
            return null;
        }

        if (Running is not { } order)
        {
            SendsAt = up + Dispatcher.Retry;
            return ReleasesLeft-- > 0 ? new DeviceMessage(Device, null, Duration.Zero, now) : null;
        }

        // The timer starts on arrival, so the last lease is short by the longest that a message may take.
        var lease = Duration.Min(Dispatcher.Lease, Duration.Min(order.Command.Until - now, EndsAt - up) - DeviceMessage.Expiry);
        SettlesAt = up + 2 * DeviceMessage.Expiry;
        SendsAt = up + (order.State == OrderState.Active ? Dispatcher.Renewal : Dispatcher.Retry);
        return lease >= Duration.FromSeconds(1) ? new DeviceMessage(Device, order.Command, lease, now) : null;
    }
}
