using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>What an order's state must be, given what its device has said. Durations are uptimes.</summary>
internal static class OrderProgress
{
    /// <summary>Leases are whole seconds, and a relay's clock is a cheap one.</summary>
    private static readonly Duration TimerTolerance = Duration.FromSeconds(5);

    /// <summary>A release that takes longer than this has lengthened the block, and so the rest that must follow.</summary>
    private static readonly Duration Prompt = Duration.FromMinutes(1);

    /// <summary>Taking a device from its home says that it is gone. It is told to release for this long all the same.</summary>
    private static readonly Duration Farewell = Duration.FromDays(7);

    public static bool IsOver(DeviceState device, Instant now, Duration up) =>
        now >= device.Order!.Command.Until || up >= device.EndsAt
        || (device is { IsOn: false, Order.ConfirmedAt: not null } && up >= device.TimerEndsAt - TimerTolerance);

    /// <param name="stop">Why it must end now, whatever the device says; null if nothing stops it.</param>
    public static Order OfRunning(DeviceState device, OrderReason? stop, Instant now, Duration up)
    {
        var order = device.Order!;
        if (device.Obeys(up) && order.State == OrderState.Sent)
        {
            order = order with { State = OrderState.Active, ConfirmedAt = order.ConfirmedAt ?? now };
        }
        else if (!device.Obeys(up) && order.State == OrderState.Active)
        {
            order = order with { State = OrderState.Sent };
        }

        var isOver = IsOver(device, now, up);
        var isGivenUp = order.State == OrderState.Sent && up >= device.GivesUpAt;
        var hasFailed = order.ConfirmedAt is null && (isOver || isGivenUp || device.Refusal is not null);
        var reason = stop
            ?? (device.Refusal is not null ? OrderReason.DeviceRefused
            : hasFailed ? OrderReason.Unconfirmed
            : device.IsProvingTimer ? TimerFault(device, isOver)
            : isGivenUp ? OrderReason.StoppedAnswering
            : null);
        if (!isOver && reason is null)
        {
            return order;
        }

        var words =
            reason == OrderReason.DeviceRefused ? device.Refusal : reason == OrderReason.Unconfirmed ? device.Complaint : null;
        return order.Because(reason, words) with
        {
            State = hasFailed ? OrderState.Failed : OrderState.Releasing,
            EndedAt = Instant.Max(order.SentAt!.Value, Instant.Min(now, order.Command.Until)),
        };
    }

    /// <summary>Of an order that is over, and whose release is still open.</summary>
    /// <param name="home">Null if it is not known.</param>
    public static Order OfEnded(DeviceState device, Home? home, Instant now)
    {
        var order = device.Order!;
        var sinceEnd = now - order.EndedAt!.Value;
        if (order.State == OrderState.Releasing && device.IsOn == false)
        {
            // Unheard, a device with a timer may have held on to the end of its lease.
            var leaseEnd = Instant.Min(order.Command.Until, order.EndedAt.Value + Dispatcher.Lease);
            var releasedAt = device.HasOutstayed || home?.HasTimer == false ? now : Instant.Min(now, leaseEnd);
            var isLate = order.ConfirmedAt is not null && releasedAt - order.EndedAt > Prompt;
            order = order with { State = OrderState.Done, EndedAt = isLate ? releasedAt : order.EndedAt };
        }
        else if (order.State == OrderState.Done && device.IsOn == true)
        {
            order = order with { State = OrderState.Releasing };
        }

        if (!device.IsNamed && sinceEnd > Farewell && device.OwesRelease)
        {
            return order.Because(OrderReason.DeviceRemoved) with { State = OrderState.Failed, Holds = null };
        }

        return device.OwesRelease ? order : order with { Holds = null };
    }

    private static OrderReason? TimerFault(DeviceState device, bool isOver) => device switch
    {
        { WasAway: true } => OrderReason.TestInterrupted,
        { IsOn: false } => isOver ? null : OrderReason.TimerEarly,
        _ when isOver => device.WasAsked ? OrderReason.TimerMissing : OrderReason.TestInterrupted,
        _ => null,
    };
}
