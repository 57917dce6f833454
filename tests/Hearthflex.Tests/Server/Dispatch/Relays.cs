using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>
/// Relays that know no time of day, each with a timer that starts when a command arrives, and the network to them.
/// </summary>
internal sealed class Relays(Func<Duration> uptime) : IDevices
{
    private readonly PriorityQueue<Action<Duration>, (Duration Arrival, int Number)> _underway = new();
    private readonly Dictionary<string, (Duration Since, Duration Until)> _blocks = [];
    private readonly List<DeviceReport> _reports = [];
    private int _posted;

    public bool IsConnected
    {
        get;
        set
        {
            Connections += value && !field ? 1 : 0;
            field = value;
        }
    } = true;

    public int Connections { get; private set; }

    /// <summary>After how long each copy of a message or report arrives. With none, it is lost.</summary>
    public Func<Duration[]> Delays { get; set; } = () => [Duration.Zero];

    /// <summary>Told of each command and release.</summary>
    public Action<DeviceMessage> Sending { get; set; } = _ => { };

    /// <summary>
    /// Told of each command that arrives, since when its relay has been blocked without a break, and when its timer will end.
    /// </summary>
    public Action<DeviceMessage, Duration, Duration> Blocking { get; set; } = (_, _, _) => { };

    /// <summary>A home whose relay's address is its id.</summary>
    public static Home Home(string id) => new(id) { DeviceProtocol = Device.Shelly, DeviceAddress = id };

    public bool IsBlocked(string address)
    {
        lock (_blocks)
        {
            Deliver();
            return _blocks.GetValueOrDefault(address).Until > uptime();
        }
    }

    public OrderReason? Refusal(Home home, Command command) => null;

    public void Send(IReadOnlyList<DeviceMessage> messages)
    {
        lock (_blocks)
        {
            foreach (var message in messages)
            {
                if (!message.IsQuestion)
                {
                    Sending(message);
                }

                Post(uptime(), arrival => Obey(message, arrival));
            }
        }
    }

    public IReadOnlyList<DeviceReport> TakeReports()
    {
        lock (_blocks)
        {
            Deliver();
            DeviceReport[] reports = [.. _reports];
            _reports.Clear();
            return reports;
        }
    }

    private void Obey(DeviceMessage message, Duration arrival)
    {
        var address = message.Device.Address;
        var since = _blocks.TryGetValue(address, out var block) && block.Until >= arrival ? block.Since : arrival;
        var until = message.IsQuestion ? block.Until : arrival + message.Lease;
        _blocks[address] = (since, until);
        if (message.Command is not null)
        {
            Blocking(message, since, until);
        }

        Post(arrival, _ => _reports.Add(new DeviceReport(message.Device.Key, until > arrival ? DeviceNews.On : DeviceNews.Off)));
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
