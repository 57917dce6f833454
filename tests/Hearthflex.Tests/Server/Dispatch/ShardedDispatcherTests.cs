using CsCheck;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Enrolling;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>Times are seconds. The rig checks each command as it is sent and as it arrives.</summary>
public sealed class ShardedDispatcherTests
{
    private static readonly string[] Ids = ShardRig.Ids;

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Takeover_MidEvent_ReleasesEveryHomeOnTime_ThoughTheClocksDiffer(StoreKind kind)
    {
        using var rig = Running(kind, out var a, out var b, until: 620);
        (b.ClockError, rig.Up) = (Duration.FromSeconds(50), ["a", "b"]);
        rig.RunTo(100, step: 4);
        b.IsFrozen = true;
        rig.RunTo(112);
        Assert.Equal((16, false), (a.Owns, a.Keeper.HasUnowned));
        rig.RunTo(580, step: 4);
        Assert.Equal(Ids, rig.Blocked);
        rig.RunTo(620, step: 4);
        Assert.Empty(rig.Blocked);
        Assert.Equal(
            Ids, a.Sent.Where(message => message.Command is null).Select(message => message.Device.Address).Order(ByShard));
        rig.RunTo(624, step: 4);
        Assert.All(rig.Store.Orders.Of("e"), order => Assert.Equal((OrderState.Done, null), (order.State, order.Note)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Thaw_AfterATakeoverAndACancel_SendsNothing(StoreKind kind)
    {
        using var rig = Running(kind, out _, out var b);
        b.IsFrozen = true;
        rig.RunTo(50);
        rig.Store.Events.SetStatus("e", EventStatus.Cancelled);
        rig.RunTo(52);
        Assert.Empty(rig.Blocked);

        // By then its renewals are due.
        rig.RunTo(340, step: 4);
        b.Sent.Clear();
        b.Step();
        b.Dispatcher.Tick();
        Assert.Equal((0, 0), (b.Sent.Count, b.Dispatcher.Running));
        Assert.All(rig.Store.Orders.Of("e"), order => Assert.Equal("The event was cancelled.", order.Note));
    }

    [Fact]
    public void Outage_LetsReleasesOut_AndTheSameOwnersJournalThemAfterwards()
    {
        using var rig = Running(StoreKind.Sqlite, out var a, out var b, until: 620);
        (a.IsCutOff, b.IsCutOff) = (true, true);
        a.Sent.Clear();
        rig.RunTo(640);
        Assert.Equal([null, null], a.Sent.Select(message => message.Command));
        Assert.NotNull(a.Dispatcher.StoreFault);
        Assert.All(rig.Store.Orders.Of("e"), order => Assert.Equal(OrderState.Active, order.State));

        a.IsCutOff = false;
        rig.RunTo(646);
        Assert.Equal((8, true), (a.Owns, a.Keeper.HasUnowned));
        var leases = b.Keeper.Leases.ToHashSet();
        b.IsCutOff = false;
        rig.RunTo(680);
        Assert.Equal(leases, b.Keeper.Leases.ToHashSet());
        Assert.All(rig.Store.Orders.Of("e"), order => Assert.Equal((OrderState.Done, null), (order.State, order.Note)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void JoinAndStop_HandOverWithoutReleasingAHome(StoreKind kind)
    {
        using var rig = Running(kind, out var a, out var b);
        var c = rig.Join("c");
        rig.RunTo(44);
        Assert.Equal((6, 5, 5), (a.Owns, b.Owns, c.Owns));
        a.Dispatcher.Stop();
        rig.Nodes.Remove(a);
        rig.RunTo(52);
        Assert.Equal((8, 8, 4), (b.Owns, c.Owns, b.Dispatcher.Running + c.Dispatcher.Running));
        Assert.DoesNotContain(a.Sent.Concat(b.Sent).Concat(c.Sent), message => message.Command is null);
    }

    [Fact]
    public void Membership_Down_StillFailsOver_AndNothingIsPassedBack()
    {
        using var rig = Running(StoreKind.Sqlite, out var a, out var b);
        (rig.Up, b.IsFrozen) = ([], true);
        rig.RunTo(58);
        Assert.Equal((8, true), (a.Owns, a.Keeper.HasUnowned));
        rig.RunTo(60);
        var leases = a.Keeper.Leases.ToHashSet();
        b.IsFrozen = false;
        rig.RunTo(150);
        Assert.Equal(16, leases.Count);
        Assert.Equal(leases, a.Keeper.Leases.ToHashSet());
    }

    [Fact]
    public void Broker_LostByOneServer_MovesItsShards_ButNotWhenLostByAll()
    {
        using var rig = Running(StoreKind.Sqlite, out var a, out var b);
        (a.IsConnected, b.IsConnected) = (false, false);
        rig.RunTo(90);
        Assert.Equal((8, 8), (a.Owns, b.Owns));
        a.IsConnected = true;
        rig.RunTo(100);
        Assert.Equal((16, 0), (a.Owns, b.Owns));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void OptOutAndReleaseAll_ReachTheOwnerThroughTheStore(StoreKind kind)
    {
        using var rig = Running(kind, out _, out _);
        rig.Approve("later", 70, 900, Ids[0]);
        Enrolment.Change(rig.Store, Ids[1], home => home with { OptedOut = true });
        rig.RunTo(60);
        Assert.Equal([Ids[0], Ids[2], Ids[3]], rig.Blocked);

        // It has no shard yet.
        var c = rig.Join("c");
        c.Dispatcher.ReleaseAll();
        c.Dispatcher.Tick();
        rig.RunTo(62);
        Assert.Empty(rig.Blocked);
        Assert.Equal(OrderState.Skipped, rig.Store.Orders.Of("later")[0].State);
    }

    [Fact]
    public void ReleaseAll_IsJournalledOnce_SoThatALaterEventRuns()
    {
        using var rig = Running(StoreKind.Sqlite, out var a, out _);
        a.Dispatcher.ReleaseAll();
        rig.RunTo(32);
        Assert.Empty(rig.Blocked);
        rig.Store.Homes.Save([Relays.Home("fresh")]);
        rig.Approve("later", 32, 900, "fresh");
        rig.RunTo(40);
        Assert.True(rig.IsBlocked("fresh"));
        Assert.All(rig.Store.Orders.Of("e"), order => Assert.Equal((OrderState.Done, OrderReason.AllReleased), (order.State, order.Reason)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Device_MovedToAHomeOnAnotherServer_IsReleased_AndRestsBeforeItIsBlockedAgain(StoreKind kind)
    {
        using var rig = new ShardRig(kind);
        rig.Approve("first", 20, 620, Ids[0]);
        rig.Approve("second", 60, 1200, Ids[1]);
        var (_, b) = (rig.Join("a"), rig.Join("b"));
        rig.RunTo(30);
        rig.Store.Homes.Save([new Home(Ids[0]), Relays.Home(Ids[1]) with { DeviceAddress = Ids[0] }]);
        rig.RunTo(64);
        Assert.Equal((8, false), (b.Owns, rig.IsBlocked(Ids[0])));
        Assert.Contains("same device", rig.Store.Orders.Of("second")[0].Note);
    }

    [Fact]
    public void Outage_BeforeADeviceConfirms_DoesNotFailItsOrder()
    {
        using var rig = new ShardRig(StoreKind.Sqlite);
        rig.Approve("e", 20, 900, Ids[0]);
        var a = rig.Join("a");
        a.IsConnected = false;
        rig.RunTo(22);
        a.IsCutOff = true;
        rig.RunTo(300);
        (a.IsCutOff, a.IsConnected) = (false, true);
        rig.RunTo(310);
        Assert.Equal([Ids[0]], rig.Blocked);
        Assert.Equal(OrderState.Active, rig.Store.Orders.Of("e")[0].State);
    }

    [Fact]
    public void Clock_SetOnOneServer_ReleasesItsHomesAlone_AndTheNextOwnerKeepsTheirRest()
    {
        using var rig = Running(StoreKind.Sqlite, out _, out var b);
        b.ClockError = Duration.FromMinutes(5);
        rig.RunTo(32);
        b.Dispatcher.Stop();
        rig.Nodes.Remove(b);
        rig.Approve("next", 50, 900, Ids[1]);
        rig.RunTo(52);
        Assert.Equal([Ids[0], Ids[2]], rig.Blocked);
        Assert.Contains("The clock was set", rig.Store.Orders.Of("next")[0].Note);
    }

    [Fact]
    public async Task Server_IsDegradedWhileAShardHasNoOwner_AndFreesItsShardsWhenItStops()
    {
        var nodes = new Membership();
        await using var server = await TestServer.Start(
            new ServerOptions { IsClustered = true }, more: services => services.AddSingleton<INodes>(nodes));
        async Task<string> Health() => (await server.Send("GET /healthz")).Text;
        Assert.Matches("degraded.*unowned-shards", await Health());

        nodes.Up = [nodes.Self];
        await Soon.Until(async () => (await Health()).Contains("\"ok\"", StringComparison.Ordinal));
        Assert.Equal(16, server.App.Services.GetRequiredService<DispatchLoop>().OwnedShards.Count);
        await server.App.StopAsync(TestContext.Current.CancellationToken);
        Assert.Equal(16, server.Store.Owners.All().Count(owner => owner.Node is null));
    }

    [Fact]
    public void Faults_NeitherHoldARelayTooLongNorLoseAnOrder() =>
        Gen.Int.Seeded().Sample(seed => Play(new(seed)), iter: 4, threads: 1);

    private static Comparer<string> ByShard => Comparer<string>.Create((one, other) => Shards.Of(one) - Shards.Of(other));

    /// <summary>Two servers at second 30, with every home blocked.</summary>
    private static ShardRig Running(StoreKind kind, out ShardRig.Node a, out ShardRig.Node b, int until = 1820)
    {
        var rig = new ShardRig(kind);
        rig.Approve("e", 20, until, Ids);
        (a, b) = (rig.Join("a"), rig.Join("b"));
        rig.RunTo(30);
        Assert.Equal((8, 8, 2, 2), (a.Owns, b.Owns, a.Dispatcher.Running, b.Dispatcher.Running));
        Assert.Equal(Ids, rig.Blocked);
        return rig;
    }

    private static void Play(Random random)
    {
        using var rig = new ShardRig(StoreKind.Sqlite);
        rig.Store.Homes.Save(Ids.Select(id => Relays.Home(id) with { MaxBlock = Duration.FromMinutes(random.Next(12, 25)) }));
        rig.Approve("e", 20, random.Next(900, 1400), Ids);
        rig.Approve("next", random.Next(600, 1000), 1700, Ids);
        ShardRig.Node[] all = [rig.Join("a"), rig.Join("b"), rig.Join("c")];
        rig.RunTo(32, step: 4);
        Assert.Equal(Ids, rig.Blocked);
        for (var second = 36; second < 1800; second += 4)
        {
            foreach (var node in rig.Nodes)
            {
                node.IsCutOff ^= random.Next(node.IsCutOff ? 15 : 50) == 0;
                node.IsFrozen ^= random.Next(node.IsFrozen ? 15 : 50) == 0;
                node.IsConnected ^= random.Next(node.IsConnected ? 80 : 15) == 0;
            }

            if (random.Next(60) == 0)
            {
                rig.Nodes.RemoveAt(random.Next(all.Length));
                rig.Join($"n{second}");
            }

            rig.Up = random.Next(40) > 0 ? rig.Up : rig.Up is null ? [] : null;
            rig.RunTo(second, step: 4);
        }

        Assert.Empty(rig.Blocked);
        rig.Up = null;
        rig.Nodes.ForEach(node => (node.IsCutOff, node.IsFrozen, node.IsConnected) = (false, false, true));
        rig.RunTo(1860, step: 4);
        Assert.Equal([5, 5, 6], rig.Nodes.Select(node => node.Owns).Order());
        Assert.All([.. rig.Store.Orders.Of("e"), .. rig.Store.Orders.Of("next")], (Order order) => Assert.True(
            order is { State: OrderState.Done } or { State: OrderState.Failed or OrderState.Skipped, Note: not null }, $"{order}"));
    }

    private sealed class Membership : INodes
    {
        public string Self => "a";

        public IReadOnlyList<string> Up { get; set; } = [];

        public bool Leads => false;

        public Task RunPart(string node, string job, int part, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public void Tell(News news)
        {
        }

        public void Tell(Stop stop)
        {
        }
    }
}
