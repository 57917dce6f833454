using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Validation.Dispatch;

/// <summary>The server's drivers and simulated relays, with a broker between them that can fail, lose and delay.</summary>
/// <param name="now">True time.</param>
internal sealed class SimulatedNetwork(Func<Instant> now) : IDevices
{
    private readonly PriorityQueue<Action<Instant>, (Instant Arrival, int Number)> _underway = new();
    private readonly Dictionary<string, SimulatedRelay> _byTopic = [];
    private readonly List<SimulatedRelay> _relays = [];
    private readonly HashSet<SimulatedRelay> _offline = [];
    private List<DeviceReport> _reports = [];
    private Drivers _drivers = new();
    private Instant _deliveringAt;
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

    /// <summary>How long the next message takes, in either direction; null if it is lost.</summary>
    public Func<Duration?> Delay { get; set; } = () => Duration.Zero;

    public Action<DeviceMessage> Sending { get; set; } = _ => { };

    public Action<DeviceReport> Hearing { get; set; } = _ => { };

    public T Add<T>(T relay)
        where T : SimulatedRelay
    {
        relay.Topics.ToList().ForEach(topic => _byTopic.Add(topic, relay));
        relay.Publish = publication => Post(IsOnline(relay) ? Delay() : null, _ => Hear(publication));
        _relays.Add(relay);
        return relay;
    }

    public bool IsOnline(SimulatedRelay relay) => !_offline.Contains(relay);

    public void SetOnline(SimulatedRelay relay, bool isOnline)
    {
        Deliver();
        _offline.Remove(relay);
        relay.Announce(isOnline);
        if (!isOnline)
        {
            _offline.Add(relay);
        }
    }

    /// <summary>A new process knows nothing of what the last one heard.</summary>
    public void RestartServer()
    {
        _drivers = new();
        _reports = [];
    }

    public OrderReason? Refusal(Home home, Command command) => Reach.Refusal(home, command.Action);

    public void Send(IReadOnlyList<DeviceMessage> messages)
    {
        _deliveringAt = now();
        foreach (var message in messages)
        {
            Sending(message);
            _drivers.Add(message.Device);
            var delay = Delay();
            foreach (var publication in _drivers.Encode(message))
            {
                Post(delay, arrival => Reaches(publication)?.Hear(publication, arrival));
            }
        }
    }

    public IReadOnlyList<DeviceReport> TakeReports()
    {
        Deliver();
        var reports = _reports;
        _reports = [];
        return reports;
    }

    /// <summary>Brings the messages and the relays' timers up to now.</summary>
    public void Deliver()
    {
        do
        {
            while (_underway.TryPeek(out _, out var next) && next.Arrival <= now())
            {
                _underway.Dequeue()(_deliveringAt = next.Arrival);
            }

            _deliveringAt = now();
            _relays.ForEach(relay => relay.Advance(_deliveringAt));
        }
        while (_underway.TryPeek(out _, out var first) && first.Arrival <= now());
    }

    private SimulatedRelay? Reaches(Publication publication) =>
        _byTopic.GetValueOrDefault(publication.Topic) is { } relay && IsOnline(relay) ? relay : null;

    private void Hear(Publication publication)
    {
        foreach (var report in IsConnected ? _drivers.Decode(publication) : [])
        {
            _reports.Add(report);
            Hearing(report);
        }
    }

    private void Post(Duration? delay, Action<Instant> arrive)
    {
        if (IsConnected && delay is not null)
        {
            _underway.Enqueue(arrive, (_deliveringAt + delay.Value, _posted++));
        }
    }
}
