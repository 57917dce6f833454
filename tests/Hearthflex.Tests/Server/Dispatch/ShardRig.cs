using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>
/// Servers that share a store, on a clock that the test moves. Whatever the test does, it fails if a relay is held too long, or a
/// server commands a home whose shard is not its own.
/// </summary>
internal sealed class ShardRig : IDisposable
{
    public static readonly Instant Start = DispatchRig.Start;

    /// <summary>Two shards each for two servers, and at least one each for three.</summary>
    public static readonly string[] Ids = [.. Enumerable.Range(0, 4).Select(
        shard => Enumerable.Range(0, 1000).Select(i => $"h{i}").First(id => Shards.Of(id) == shard))];

    private readonly EmptyStore _place;
    private readonly OwnerStore _owners;
    private readonly Relays _relays;
    private readonly Dictionary<(string Home, Instant From), Instant> _ends = [];

    public ShardRig(StoreKind kind)
    {
        _place = Stores.Of(kind);
        Store = _place.Open();
        Store.Homes.Save(Ids.Select(Relays.Home));
        _owners = Store.Owners with { Clock = () => Now };
        _relays = new Relays(() => Elapsed) { Blocking = CheckLimits };
    }

    public Store Store { get; }

    public List<Node> Nodes { get; } = [];

    /// <summary>Whom the membership service shows as up; null for all that run.</summary>
    public string[]? Up { get; set; }

    public Duration Elapsed { get; private set; }

    public Instant Now => Start + Elapsed;

    public List<ShardOwner> Owners => _owners.All();

    public string[] Blocked => Array.FindAll(Ids, _relays.IsBlocked);

    public bool IsBlocked(string address) => _relays.IsBlocked(address);

    public Node Join(string name)
    {
        Nodes.Add(new Node(this, name));
        return Nodes[^1];
    }

    public void Approve(string id, int fromSecond, int untilSecond, params string[] homes)
    {
        var (from, until) = (Start + Duration.FromSeconds(fromSecond), Start + Duration.FromSeconds(untilSecond));
        Store.Events.Save(new FlexEvent(
            id, new Interval(from, until), [.. homes.Select(home => new Command(home, CommandAction.Block, from, until))], null,
            EventStatus.Planned));
        Array.ForEach(homes, home => _ends.Add((home, from), until));
        Approval.Approve(Store, id, Now);
    }

    /// <summary>Each server that runs has a round and a tick every step.</summary>
    public void RunTo(int second, int step = 2)
    {
        while (Elapsed.TotalSeconds < second)
        {
            Elapsed += Duration.FromSeconds(step);
            foreach (var node in Nodes.Where(node => !node.IsFrozen))
            {
                node.Step();
            }
        }
    }

    public void Dispose()
    {
        Store.Dispose();
        _place.Dispose();
    }

    private void CheckLimits(DeviceMessage message, Duration since, Duration until)
    {
        var home = Store.Homes.Find(message.Command!.Home)!;
        Assert.True(Start + until <= _ends[(home.Id, message.Command.From)], $"{home.Id} is blocked past its order.");
        Assert.True(until - since <= (home.MaxBlock ?? Duration.FromHours(2)), $"{home.Id} is blocked past its limit.");
    }

    internal sealed class Node : INodes, IDevices, IClock
    {
        private readonly ShardRig _rig;
        private readonly List<DeviceReport> _reports = [];

        public Node(ShardRig rig, string name)
        {
            (_rig, Self) = (rig, name);
            var started = rig.Elapsed;
            var owners = rig.Store.Owners with { Clock = () => IsCutOff ? throw new IOException("No store.") : rig.Now };
            Keeper = new ShardKeeper(owners, this, this, () => rig.Elapsed - started);
            Dispatcher = new ShardedDispatcher(rig.Store, Keeper, this, this, () => rig.Elapsed - started);
        }

        public string Self { get; }

        public ShardKeeper Keeper { get; }

        public ShardedDispatcher Dispatcher { get; }

        public List<DeviceMessage> Sent { get; } = [];

        public bool IsFrozen { get; set; }

        /// <summary>Its rounds fail. Its dispatchers reach the store until their leases run out.</summary>
        public bool IsCutOff { get; set; }

        public bool IsConnected { get; set; } = true;

        public int Connections => 0;

        public Duration ClockError { get; set; }

        public int Owns => Keeper.Leases.Count(lease => lease.IsConfirmed);

        public IReadOnlyList<string> Up => _rig.Up ?? [.. _rig.Nodes.Where(node => !node.IsFrozen).Select(node => node.Self)];

        public bool Leads => false;

        /// <summary>The tick comes first, as it may after a thaw.</summary>
        public void Step()
        {
            Dispatcher.Tick();
            Keeper.Round();
        }

        public Instant GetCurrentInstant() => _rig.Now + ClockError;

        public Task RunPart(string node, string job, int part, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public void Tell(News news) => throw new NotSupportedException();

        public void Tell(Stop stop) => throw new NotSupportedException();

        public OrderReason? Refusal(Home home, Command command) => null;

        public void Send(IReadOnlyList<DeviceMessage> messages)
        {
            Assert.All(
                messages.Where(message => message.Command is not null),
                message => Assert.Equal(Self, _rig.Owners[Shards.Of(message.Command!.Home)].Node));
            Sent.AddRange(messages.Where(message => !message.IsQuestion));
            _rig._relays.Send(IsConnected ? messages : []);
        }

        // A broker gives every report to every server.
        public IReadOnlyList<DeviceReport> TakeReports()
        {
            var heard = _rig._relays.TakeReports();
            _rig.Nodes.ForEach(node => node._reports.AddRange(node.IsConnected ? heard : []));
            DeviceReport[] reports = [.. _reports];
            _reports.Clear();
            return reports;
        }
    }
}
