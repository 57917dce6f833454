using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>Refuses every command, so that each is checked, journalled as skipped for this reason, and never sent.</summary>
internal sealed class NoDevices(OrderReason reason) : IDevices
{
    public bool IsConnected => true;

    public int Connections => 0;

    public OrderReason? Refusal(Home home, Command command) => reason;

    public void Send(IReadOnlyList<DeviceMessage> messages)
    {
    }

    public IReadOnlyList<DeviceReport> TakeReports() => [];
}
