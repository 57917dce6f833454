using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Nodes;

namespace Hearthflex.Validation.Dispatch;

/// <summary>
/// One seeded schedule of faults against the real dispatcher and drivers, a tick a second on a fake clock: 75 minutes with four
/// events on seven relays, and then 20 calm ones.
/// </summary>
internal sealed class FaultSimulation : IClock
{
    private const int FaultySeconds = 75 * 60, CalmSeconds = 20 * 60;

    private static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 12, 0);

    private readonly Random _random;
    private readonly MemoryJournal _journal = new();
    private readonly SimulatedNetwork _network;
    private readonly Dictionary<string, WatchedHome> _homes = [];
    private readonly List<Stop> _unstored = [];
    private Dispatcher? _dispatcher;
    private Instant _now = Start, _journalledSince;
    private Duration _clockError;
    private bool _isLossy, _isStepUnstored;

    public FaultSimulation(int seed)
    {
        _random = new Random(seed);
        _network = new SimulatedNetwork(() => _now) { Delay = Delay, Sending = Sending, Hearing = Hearing };
        AddHomes();
        foreach (var minute in (int[])[0, _random.Next(5, 25), _random.Next(25, 50), _random.Next(50, 60)])
        {
            var from = Start + Duration.FromMinutes(minute);
            var until = from + Duration.FromMinutes(_random.Next(12, 30));
            foreach (var id in _journal.HomesById.Keys.Where(_ => _random.Next(3) > 0))
            {
                _journal.Orders.Add(
                    new Order($"e{minute}", _journal.Orders.Count, new Command(id, CommandAction.Block, from, until)));
            }
        }
    }

    public Dictionary<string, int> Faults { get; } = [];

    /// <summary>How often each rule was put to the test.</summary>
    public long[] Checks { get; } = new long[Enum.GetValues<Rule>().Length];

    /// <summary>The first breach of each rule.</summary>
    public Dictionary<Rule, string> Breaches { get; } = [];

    /// <summary>Stands between the dispatcher and the network, to show that the rules can fail.</summary>
    public Func<IDevices, IDevices> Sabotage { get; init; } = devices => devices;

    public Instant GetCurrentInstant() => _now + _clockError;

    public FaultSimulation Run()
    {
        Restart();
        for (var second = 0; second < FaultySeconds + CalmSeconds; second++)
        {
            _network.Deliver();
            Strike(isCalm: second >= FaultySeconds);
            StoreStops();
            _dispatcher?.Tick();
            _isStepUnstored &= _dispatcher?.StoreFault is not null;
            Check();
            _now += Duration.FromSeconds(1);
        }

        var isSettled = _journal.Orders.TrueForAll(order => order.IsRunning || order.Holds is null || order.EndedAt > Recently());
        Note("The journal", Rule.State, isSettled, "has open releases after the calm");
        return this;
    }

    private Instant Recently() => GetCurrentInstant() - Duration.FromMinutes(2);

    private void AddHomes()
    {
        bool Coin() => _random.Next(2) == 0;
        Add(Device.Shelly, "s", new SimulatedShelly("s", "s"));
        Add(Device.Tasmota, "t", new SimulatedTasmota("t", "t"));
        Add(Device.Tasmota, "u", new SimulatedTasmota("u", "u") { SetOption4 = Coin(), StateText = ("aus", "an") });
        Add(Device.Native, "n", new SimulatedController("n", "n"));
        Add(Device.Zigbee, "home/z", new SimulatedZigbee("home/z", "home/z") { HasAvailability = Coin(), RestoresLast = Coin() });
        Add(Device.Zigbee, "tuya", new SimulatedZigbee("tuya", "zigbee2mqtt/tuya") { DropsOnTime = true, HasAvailability = Coin() });
        Add(Device.ZigbeeWithoutTimer, "x", new SimulatedZigbee("x", "zigbee2mqtt/x") { DropsOnTime = true, RestoresLast = true });
    }

    private void Add(string protocol, string address, SimulatedRelay relay)
    {
        var home = _journal.HomesById[address] = new Home(address)
        {
            DeviceProtocol = protocol,
            DeviceAddress = address,
            AcceptsNoTimer = true,
            MaxBlock = Duration.FromMinutes(_random.Next(15, 40)),
        };
        _homes[home.Device!.Key] =
            new WatchedHome(home, _network.Add(relay), Start, (rule, holds, what) => Note(address, rule, holds, what));
    }

    private void Strike(bool isCalm)
    {
        // Each fault comes, and goes, once in so many seconds on average.
        bool Comes(string fault, int seconds) =>
            !isCalm && _random.Next(seconds) == 0 && (Faults[fault] = Faults.GetValueOrDefault(fault) + 1) > 0;
        bool Goes(int seconds) => isCalm || _random.Next(seconds) == 0;

        _isLossy = _isLossy ? !Goes(300) : Comes("Spells of late and lost messages", 1500);
        _journal.IsWritable = _journal.IsWritable ? !Comes("Store outages", 2500) : Goes(200);
        if (_network.IsConnected ? Comes("Broker outages", 2000) : Goes(300))
        {
            _network.IsConnected ^= true;
            PromptAll();
        }

        // Nothing can tell a step of the clock from time that has passed, unless it is journalled before the server dies.
        if (_dispatcher is null ? Goes(200) : !_isStepUnstored && Comes("Kills", 1500))
        {
            _dispatcher = _dispatcher is null ? Restart() : null;
        }
        else if (_dispatcher is not null && _now > Start && Comes("Clock steps", 12_000))
        {
            _clockError += Duration.FromMinutes(_random.Next(2, 20) * (2 * _random.Next(2) - 1));
            _isStepUnstored = true;
        }

        if (_dispatcher is not null && Comes("Stops", 3000))
        {
            AskToStop();
        }

        foreach (var home in _homes.Values)
        {
            var relay = home.Relay;
            if (_network.IsOnline(relay) ? Comes("Device outages", 4000) : Goes(600))
            {
                _network.SetOnline(relay, !_network.IsOnline(relay));
                PromptIf(home.WasHeardOn, home);
            }
            else if (Comes("Reboots, warm and cold", 4000))
            {
                relay.Restart(isWarm: _random.Next(2) == 0, _now);
                _network.SetOnline(relay, _network.IsOnline(relay));
            }
            else if (!relay.IsOn && Comes("Relays switched on by hand", 20_000))
            {
                relay.SwitchOnByHand();
            }
        }
    }

    private Dispatcher Restart()
    {
        var started = _now;
        _network.RestartServer();
        _dispatcher =
            new Dispatcher(_journal, Sabotage(_network), this, () => _now - started) { Unstored = () => [.. _unstored] };
        _homes.Values.ToList().ForEach(home => home.RestartServer(_journal.Orders));
        PromptAll();
        return _dispatcher;
    }

    private void AskToStop()
    {
        var order = _journal.Orders[_random.Next(_journal.Orders.Count)];
        var kind = _random.GetItems([StopKind.ReleaseAll, StopKind.Cancel, StopKind.OptOut, StopKind.OptOut], 1)[0];
        var stop = new Stop(kind, kind == StopKind.Cancel ? order.Event : order.Command.Home, _now.ToDateTimeOffset());
        _unstored.Add(stop);
        if (kind == StopKind.ReleaseAll)
        {
            _dispatcher!.ReleaseAll();
        }

        foreach (var home in _homes.Values.Where(home => kind != StopKind.OptOut || home.Home.Id == stop.Subject))
        {
            home.Stop(_now, kind == StopKind.Cancel ? stop.Subject : null);
        }
    }

    private void StoreStops()
    {
        while (_dispatcher is not null && _journal.IsWritable && _unstored is [var stop, ..])
        {
            if (stop.Kind == StopKind.ReleaseAll)
            {
                _journal.ReleaseAll();
            }
            else if (stop.Kind == StopKind.Cancel)
            {
                _journal.Cancelled.Add(stop.Subject);
            }
            else
            {
                _journal.HomesById[stop.Subject] = _journal.HomesById[stop.Subject] with { OptedOut = true };
            }

            _unstored.RemoveAt(0);
            _dispatcher.HomesChanged();
        }
    }

    private void Check()
    {
        _journalledSince = _dispatcher is not null && _journal.IsWritable ? _journalledSince : _now;
        var journal = _now - _journalledSince > Duration.FromMinutes(1) ? _journal.Orders : null;
        Func<IReadOnlyList<string>>? unreleased = _dispatcher is null ? null : () => _dispatcher.Unreleased;
        var passes = _dispatcher is not null && _network.IsConnected && !_isLossy;
        foreach (var home in _homes.Values)
        {
            home.Check(_now, passes && _network.IsOnline(home.Relay), unreleased, journal);
        }
    }

    private void PromptAll() => _homes.Values.ToList().ForEach(home => home.Prompt(_now));

    private void PromptIf(bool isSo, WatchedHome home)
    {
        if (isSo)
        {
            home.Prompt(_now);
        }
    }

    private Duration? Delay() => !_isLossy ? Duration.Zero : _random.Next(3) == 0 ? null : Duration.FromSeconds(_random.Next(31));

    private void Sending(DeviceMessage message)
    {
        var order = _journal.Orders.Find(order => order.IsRunning && order.Command == message.Command);
        _homes[message.Device.Key].Send(message, order, _now);
    }

    private void Hearing(DeviceReport report) => _homes[report.Device].Hear(report.News, _now);

    private void Note(string who, Rule rule, bool holds, string what)
    {
        Checks[(int)rule]++;
        if (!holds)
        {
            Breaches.TryAdd(rule, $"{who} {what} at second {(_now - Start).TotalSeconds}");
        }
    }
}
