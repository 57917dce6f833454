using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Validation.Dispatch;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>Simulated relays, and a clock on which each tick of the dispatcher is a second however long it takes.</summary>
internal sealed class TickedTime : IDevices
{
    private readonly SimulatedNetwork _network;
    private long _seconds;

    public TickedTime(Instant start, params SimulatedRelay[] relays)
    {
        Clock = new ServerClock(start, speed: 200) { Elapsed = () => Duration.FromSeconds(Interlocked.Read(ref _seconds)) };
        _network = new SimulatedNetwork(Clock.GetCurrentInstant);
        Array.ForEach(relays, relay => _network.Add(relay));
    }

    public ServerClock Clock { get; }

    public bool IsConnected => true;

    public int Connections => 0;

    public OrderReason? Refusal(Home home, Command command) => _network.Refusal(home, command);

    /// <summary>Time stands still until the first command, which would otherwise come late by the machine's speed.</summary>
    public void Send(IReadOnlyList<DeviceMessage> messages)
    {
        _network.Send(messages);
        Interlocked.CompareExchange(ref _seconds, messages.Any(message => message.Command is not null) ? 1 : 0, 0);
    }

    public IReadOnlyList<DeviceReport> TakeReports()
    {
        Interlocked.Add(ref _seconds, Math.Sign(Interlocked.Read(ref _seconds)));
        return _network.TakeReports();
    }
}
