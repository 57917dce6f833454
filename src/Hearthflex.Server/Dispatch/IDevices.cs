using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>What one device is told: to obey a command for a short lease, or to go back to normal.</summary>
/// <param name="Command">Null to release.</param>
/// <param name="Lease">After this long the device must revert by itself.</param>
/// <param name="SentAt">Lets a device that keeps time refuse a message that is late or out of order.</param>
internal sealed record DeviceMessage(Home Home, Command? Command, Duration Lease, Instant SentAt)
{
    /// <summary>A message that has not reached its device by then must be dropped, since its timer would run too late.</summary>
    public static readonly Duration Expiry = Duration.FromSeconds(30);

    /// <summary>Asked just before a command leaves, since a server may lose its shard while it sends.</summary>
    public Func<bool>? MayCommand { get; init; }
}

/// <summary>A device's own word on whether it is holding its appliance back.</summary>
internal readonly record struct DeviceReport(string Home, bool IsCommanded);

/// <summary>The way to the homes' devices.</summary>
internal interface IDevices
{
    bool IsConnected { get; }

    /// <summary>Why this home's device cannot be trusted with the command; null if it can.</summary>
    string? Refusal(Home home, Command command);

    /// <summary>Sends without retaining or queueing, and never throws. Only a <see cref="DeviceReport"/> proves delivery.</summary>
    void Send(IReadOnlyList<DeviceMessage> messages);

    /// <summary>The reports that have come since the last call.</summary>
    IReadOnlyList<DeviceReport> TakeReports();
}
