using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Tests.Storage;

public sealed class OwnerStoreTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 12, 0), End = Start + Duration.FromHours(1);

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Claim_WaitsForTheLeaseToLapse_AndFencesTheFormerOwner(StoreKind kind)
    {
        using var place = Stores.Of(kind);
        using var store = place.Open();
        OwnerStore At(int second) => store.Owners with { Clock = () => Start + Duration.FromSeconds(second) };
        At(0).Prepare();
        var first = At(0).Claim(3, "a")!.Value;
        Assert.Null(At(9).Claim(3, "b"));
        Assert.Equal([first], At(60).Renew("a"));
        Assert.Null(At(69).Claim(3, "b"));
        Assert.True(At(69).TryFenced(first, () => store.Settings.Set("x", "in time")));

        Assert.Equal(new Ownership(3, 2), At(70).Claim(3, "b"));
        Assert.False(At(70).TryFenced(first, () => store.Settings.Set("x", "too late")));
        At(70).GiveUp(first);
        Assert.Empty(At(70).Renew("a"));
        Assert.Equal(("in time", "b"), (store.Settings.Get("x"), At(70).All()[3].Node));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Lease_RunsOnTheDatabasesClock(StoreKind kind)
    {
        using var place = Stores.Of(kind);
        using var store = place.Open();
        store.Owners.Prepare();
        store.Owners.Claim(0, "a");
        var byOurs = store.Owners with { Clock = SystemClock.Instance.GetCurrentInstant };
        Assert.InRange(byOurs.All()[0].LeaseLeft.TotalMinutes, -5, 5);
    }

    [Fact]
    public void FencedWrite_KeepsOffAClaim_ButNotARenewal_AndWaitsForNoImport()
    {
        using var place = Stores.Postgres();
        using Store store = place.Open(), other = place.Open(), importing = place.Open();
        OwnerStore Later(int minutes) => other.Owners with { Clock = () => Start + Duration.FromMinutes(minutes) };
        Later(0).Prepare();
        var owned = Later(0).Claim(0, "a")!.Value;
        importing.Transaction(() => Assert.True(store.Owners.TryFenced(owned, () =>
        {
            Assert.Equal([owned], Later(1).Renew("a"));
            Assert.Null(Later(2).Claim(0, "b"));
        })));
        Assert.NotNull(Later(2).Claim(0, "b"));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Prepare_GivesOlderOrdersTheirShards(StoreKind kind)
    {
        using var place = Stores.Of(kind);
        using var store = place.Open();
        using var database = new Database(place.Url, 10);
        string[] homes = ["a", "b", "Müller 🏠"];
        store.Orders.Save(homes.Select(Block));
        database.Execute("UPDATE orders SET shard = NULL");
        store.Owners.Prepare();
        Assert.All(homes, home => Assert.Contains(store.Orders.Due(Start, Shards.Of(home)), order => order.Command.Home == home));
        Assert.Equal(3, Enumerable.Range(0, Shards.Count).Sum(shard => store.Orders.Due(Start, shard).Count));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void JournalWrites_UndoNeitherAReleaseNorAnErasure(StoreKind kind)
    {
        using var place = Stores.Of(kind);
        using var store = place.Open();
        var shard = Shards.Of("a");
        Order[] waiting = [Block("a", 0), Block("a", 1), Block("a", 2)];
        var sent = Array.ConvertAll(waiting, order => order with { State = OrderState.Sent, SentAt = Start });
        store.Homes.Save([new Home("a")]);
        store.Orders.Save(waiting);
        store.DeviceHolds.Take([new DeviceHold("relay", "a", End)], Start);
        Assert.Equal(sent, store.Orders.Start(shard, [.. sent]));
        store.Orders.UndoStart([waiting[1]]);
        Assert.Equal([waiting[1]], store.Orders.Due(Start, shard));

        store.Orders.ReleaseAll();
        store.Erase("a");
        store.Orders.Advance([sent[0] with { State = OrderState.Active }]);
        Assert.Empty(store.Orders.Start(shard, [sent[1]]));
        store.Orders.UndoStart([waiting[2]]);
        var orders = store.Orders.Of("e");
        Assert.Equal([OrderState.Active, OrderState.Skipped, OrderState.Skipped], orders.Select(order => order.State));
        Assert.Equal([("e", 0)], store.Orders.Marked(shard));
        Assert.All(orders, order => Assert.StartsWith(Erasure.Prefix, order.Command.Home));
        using var database = new Database(place.Url, 10);
        Assert.Empty(database.Query("SELECT home FROM device_holds", row => row.GetString(0)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void DeviceHold_PassesToAnotherHomeOnlyOnceItHasEnded(StoreKind kind)
    {
        using var place = Stores.Of(kind);
        using var store = place.Open();
        store.Homes.Ensure(["a", "b"]);
        Assert.Equal(["b"], store.DeviceHolds.Take([new("relay", "a", End), new("relay", "b", End)], Start));
        Assert.Empty(store.DeviceHolds.Take([new("relay", "a", End)], Start));
        Assert.Empty(store.DeviceHolds.Take([new("relay", "b", End + Duration.FromHours(1))], End));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Spares_OrderedAtOnce_ShareNeitherAHomeNorANumber(StoreKind kind)
    {
        using var place = Stores.Of(kind);
        using var store = place.Open();
        store.Homes.Ensure(["a", "b", "c"]);
        store.Events.Save(new FlexEvent("e", new Interval(Start, End), [Block("a", 0).Command], null, EventStatus.Planned));
        Approval.Approve(store, "e", Start);
        string[] wanted = ["b", "c", "b", "c", "erased"];
        Assert.Equal(2, wanted.AsParallel().Count(home => Spares.TryOrder(store, "e", [Block(home, 0).Command])));
        Assert.Equal(["a", "b", "c"], store.Orders.Of("e").Select(order => order.Command.Home).Order());
        Assert.Equal([0, 1, 2], store.Orders.Of("e").Select(order => order.Number));
    }

    private static Order Block(string home, int number) => new("e", number, new Command(home, CommandAction.Block, Start, End));
}
