using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>What one device is told: to obey a command for a short lease, to go back to normal, or to say its state.</summary>
/// <param name="Command">Null to release, or to ask.</param>
/// <param name="Lease">After this long the device must revert by itself.</param>
/// <param name="SentAt">Lets a device that keeps time refuse a message that is late or out of order.</param>
internal sealed record DeviceMessage(Device Device, Command? Command, Duration Lease, Instant SentAt)
{
    /// <summary>
    /// How long a message is allowed on its way. A later one starts its timer too late, and is undone by a release.
    /// </summary>
    public static readonly Duration Expiry = Duration.FromSeconds(30);

    /// <summary>Whether it only asks for the state, and switches nothing.</summary>
    public bool IsQuestion { get; init; }

    public bool IsRelease => Command is null && !IsQuestion;

    /// <summary>Asked just before a command leaves, since a server may lose its shard while it sends.</summary>
    public Func<bool>? MayCommand { get; init; }
}

internal enum DeviceNews
{
    /// <summary>It obeys a command, or its relay is on for any other reason.</summary>
    On,
    Off,

    /// <summary>It has connected, perhaps after a restart that lost its timer.</summary>
    Online,
    Offline,

    /// <summary>It cannot do what it was told.</summary>
    Refused,

    /// <summary>It reports an error, which explains why it does not confirm, if it does not.</summary>
    Complained,
}

/// <summary>A device's own word.</summary>
/// <param name="Device">Its <see cref="Device.Key"/>.</param>
/// <param name="Reason">Of a refusal or a complaint.</param>
internal readonly record struct DeviceReport(string Device, DeviceNews News, string? Reason = null);

/// <summary>The way to the homes' devices.</summary>
internal interface IDevices
{
    bool IsConnected { get; }

    /// <summary>Counts the connections made. Between two, messages and reports may have been lost.</summary>
    int Connections { get; }

    /// <summary>Why this home's device cannot be trusted with the command; null if it can.</summary>
    OrderReason? Refusal(Home home, Command command);

    /// <summary>
    /// Sends without retaining or queueing, and never throws. Only a <see cref="DeviceReport"/> proves delivery.
    /// </summary>
    void Send(IReadOnlyList<DeviceMessage> messages);

    /// <summary>The reports that have come since the last call, from devices that have been sent or asked anything.</summary>
    IReadOnlyList<DeviceReport> TakeReports();
}
