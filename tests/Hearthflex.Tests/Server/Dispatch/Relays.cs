using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>Relays that know no time of day, each with a timer that starts when a command arrives, and the network to them.</summary>
internal sealed class Relays(Func<Duration> uptime) : IDevices
{
    private readonly PriorityQueue<Action<Duration>, (Duration Arrival, int Number)> _underway = new();
    private readonly Dictionary<string, (Duration Since, Duration Until)> _blocks = [];
    private readonly List<DeviceReport> _reports = [];
    private int _posted;

    public bool IsConnected { get; set; } = true;

    /// <summary>After how long each copy of a message or report arrives. With none, it is lost.</summary>
    public Func<Duration[]> Delays { get; set; } = () => [Duration.Zero];

    public Action<DeviceMessage> Sending { get; set; } = _ => { };

    /// <summary>
    /// Told of each command that arrives, since when its relay has been blocked without a break, and when its timer will end.
    /// </summary>
    public Action<DeviceMessage, Duration, Duration> Blocking { get; set; } = (_, _, _) => { };

    /// <param name="address">A device's address, or the id of a home without one.</param>
    public bool IsBlocked(string address)
    {
        Deliver();
        return _blocks.GetValueOrDefault(address).Until > uptime();
    }

    public string? Refusal(Home home, Command command) => null;

    public void Send(IReadOnlyList<DeviceMessage> messages)
    {
        foreach (var message in messages)
        {
            Sending(message);
            Post(uptime(), arrival => Obey(message, arrival));
        }
    }

    public IReadOnlyList<DeviceReport> TakeReports()
    {
        Deliver();
        DeviceReport[] reports = [.. _reports];
        _reports.Clear();
        return reports;
    }

    private void Obey(DeviceMessage message, Duration arrival)
    {
        var address = message.Home.DeviceAddress ?? message.Home.Id;
        var since = _blocks.TryGetValue(address, out var block) && block.Until >= arrival ? block.Since : arrival;
        _blocks[address] = (since, arrival + message.Lease);
        if (message.Command is not null)
        {
            Blocking(message, since, arrival + message.Lease);
        }

        Post(arrival, _ => _reports.Add(new DeviceReport(message.Home.Id, message.Command is not null)));
    }

    private void Post(Duration sent, Action<Duration> arrive)
    {
        foreach (var delay in IsConnected ? Delays() : [])
        {
            _underway.Enqueue(arrive, (sent + delay, _posted++));
        }
    }

    private void Deliver()
    {
        while (_underway.TryPeek(out _, out var next) && next.Arrival <= uptime())
        {
            _underway.Dequeue()(next.Arrival);
        }
    }
}
