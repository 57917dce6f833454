using Hearthflex.Benchmarks;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo;
using Hearthflex.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hearthflex.Tests.Server.Cluster;

/// <summary>Real server processes on a PostgreSQL store, with relays for 64 homes, in real time.</summary>
internal sealed class ClusterRig : IDisposable
{
    private const int Half = 32;

    private readonly EmbeddedBroker _broker = new();
    private readonly List<Home> _homes =
        [.. Enumerable.Range(0, 2 * Half)
            .Select(i => new Home($"relay{i}") { DeviceProtocol = "hearthflex", DeviceAddress = $"r{i}" })];

    private readonly SimulatedDevices _relays;
    private readonly string _url, _redis, _key;

    public ClusterRig(string url)
    {
        _redis = Needed.Variable("HEARTHFLEX_TEST_REDIS", "Start Redis, and give its address, such as redis://127.0.0.1:6379.");
        (_url, Store) = (url, Store.OpenOrCreate(url));
        _key = Store.Keys.Create("test", Role.Operator, null, Now).Secret;
        _relays = new SimulatedDevices(_broker.Broker, _homes, SystemClock.Instance, NullLogger.Instance);
        _ = _relays.StartAsync(TestContext.Current.CancellationToken);
    }

    public Store Store { get; }

    public List<ServerProcess> Nodes { get; } = [];

    private static Instant Now => Instant.FromUnixTimeSeconds(SystemClock.Instance.GetCurrentInstant().ToUnixTimeSeconds());

    public async Task Add(int nodes, params string[] options)
    {
        for (var i = 0; i < nodes; i++)
        {
            Nodes.Add(await ServerProcess.Start(
                _url, _key, ["--cluster", "--redis", _redis, "--mqtt", $"{_broker.Broker.Url}", .. options]));
        }
    }

    public async Task KillLeader()
    {
        ServerProcess? leader = null;
        await Soon.Until(async () =>
        {
            var healths = await Task.WhenAll(Nodes.Select(node => node.Get("/healthz")));
            leader = Nodes.Where((_, i) => (bool)healths[i]["cluster"]!["leads"]!).FirstOrDefault();
            return leader is not null;
        });
        Nodes.Remove(leader!);
        leader!.Dispose();
    }

    /// <summary>
    /// Half the homes are blocked for half an hour before the fault, and must be let go when that is cancelled after it. The
    /// others fall due during the fault, and must run once and end on time.
    /// </summary>
    public async Task RunEventsThrough(Func<Task> fault)
    {
        Store.Homes.Save(_homes);
        await Soon.Until(() => _relays.IsConnected);
        await Soon.Until(async () => (await Task.WhenAll(Nodes.Select(SharesTheWork))).All(isSo => isSo));
        await Approve("long", _homes[..Half], Now, Duration.FromMinutes(30));
        await Soon.Until(() => Store.Orders.Of("long").TrueForAll(order => order.State == OrderState.Active));
        var window = await Approve("short", _homes[Half..], Now + Duration.FromSeconds(3), Duration.FromSeconds(65));

        await fault();
        Assert.Equal(Half, _relays.Held().Count(held => held.Until > window.End));
        await Nodes[^1].Post("events/long/cancel");
        await Soon.Until(() => Now > window.End);
        await Soon.Until(() => Orders().TrueForAll(order => !order.IsRunning && order.State != OrderState.Waiting));

        Assert.All(Orders(), order => Assert.True(order is { State: OrderState.Done, ConfirmedAt: not null }, $"{order}"));
        Assert.Equal(_homes.Select(home => home.Id).Order(), _relays.Held().Select(held => held.Home).Order());
        Assert.All(_relays.Held(), held => Assert.True(held.Until <= window.End, $"{held} outlasts {window.End}."));
    }

    public void Dispose()
    {
        foreach (var node in Nodes)
        {
            TestContext.Current.TestOutputHelper?.WriteLine(node.Log);
            node.Dispose();
        }

        _relays.Dispose();
        _broker.Dispose();
        Store.Dispose();
    }

    private async Task<bool> SharesTheWork(ServerProcess node) =>
        await node.Get("/healthz") is var health && (string?)health["status"] == "ok"
            && (int)health["cluster"]!["shards"]! == Shards.Count / Nodes.Count;

    private List<Order> Orders() => [.. Store.Orders.Of("long"), .. Store.Orders.Of("short")];

    private async Task<Interval> Approve(string id, List<Home> homes, Instant start, Duration length)
    {
        var window = new Interval(start, start + length);

        // No power is as good as a block, and may be as short as a minute.
        var commands =
            homes.ConvertAll(home => new Command(home.Id, CommandAction.Power, window.Start, window.End) { PowerKw = 0 });
        Store.Events.Save(new FlexEvent(id, window, commands, [], EventStatus.Planned));
        await Nodes[^1].Post($"events/{id}/approve");
        return window;
    }
}
