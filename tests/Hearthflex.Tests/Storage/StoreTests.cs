using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    private static string Refusal(string location) => Assert.Throws<InputException>(() => Store.Open(location)).Message;

    [Fact]
    public void Open_RefusesWhatIsNoStore()
    {
        Assert.Contains("no store", Refusal(_files.PathOf("missing.db")));
        Assert.Contains("not a Hearthflex store", Refusal(_files.Write("home,time,kwh\n")));
        Assert.Contains("must read postgres://", Refusal("mysql://127.0.0.1/portfolio"));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Open_RefusesANewerStore(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        empty.Open().Dispose();
        using var database = new Database(empty.Url, 1);
        database.Execute("INSERT INTO hearthflex_migrations (ScriptName, Applied) VALUES ('9999-future.sql', '2100-01-01')");
        Assert.Contains("newer version", Refusal(empty.Url));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Write_SaysWhenTheStoreIsLocked(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using Store one = empty.Open(), other = Store.Open(empty.Url, lockTimeoutSeconds: 1);
        one.Transaction(
            () => Assert.Contains("locked", Assert.Throws<InputException>(() => other.Transaction(() => { })).Message));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Readings_AreReadByWindowAcrossBlocksAndThreads(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        store.Readings.Save("a", [.. Enumerable.Range(0, 3000).Select(hour => new Reading(hour * 3600L, hour, 3600))]);
        Parallel.For(0, 20, i =>
        {
            var window =
                new Interval(Instant.FromUnixTimeSeconds(i * 360_000 + 1), Instant.FromUnixTimeSeconds((i + 9) * 360_000));
            Assert.Equal(
                Enumerable.Range(i * 100 + 1, 899)
                    .Select(hour => (float)hour), store.Readings.Read("a", window)!.Kw.Values.ToArray());
        });
        Assert.Null(store.Readings.Read("b"));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Settings_KeepTheFirstZoneAndModelsTheLast(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        store.Settings.KeepFirstZone(DateTimeZoneProviders.Tzdb["Europe/Oslo"]);
        store.Settings.KeepFirstZone(DateTimeZone.Utc);
        HomeModel Model(string reason) => new("a", IdentificationMethod.Paper, HomeStatus.NoFlexibleLoad, reason, "UTC");
        store.Models.Save([(Model("1"), null), (Model("2"), null)]);
        Assert.Equal(
            ("Europe/Oslo", Model("2")), (store.Settings.Zone!.Id, store.Models.All(IdentificationMethod.Auto)["a"].Model));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Open_RefusesAnotherProgramsDatabase(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var database = new Database(empty.Url, 1);
        database.Execute("CREATE TABLE invoices (id TEXT)");
        Assert.Contains("not a Hearthflex store", Assert.Throws<InputException>(empty.Open).Message);
        Assert.Equal(["invoices"], Schema.Tables(database));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Migrating_ManyAtOnce_IsSafe(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        AtOnce(6, i =>
        {
            using var store = empty.Open();
            store.Homes.Ensure([$"h{i}"]);
        });
        using var store = Store.Open(empty.Url);
        Assert.Equal(6, store.Homes.Count());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Writers_AtOnce_LoseNothing(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        store.Settings.Set("tally", "");
        AtOnce(4, _ =>
        {
            for (var i = 0; i < 10; i++)
            {
                store.Transaction(() => store.Settings.Set("tally", store.Settings.Get("tally") + "|"));
                store.Audit.Add(NodaConstants.UnixEpoch, "who", "what", "done");
            }
        });
        Assert.Equal(40, store.Settings.Get("tally")!.Length);
        Assert.Equal(Enumerable.Range(1, 40), store.Audit.After(0, 100).Select(entry => (int)entry.Number));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Homes_ComeInTheOrderOfTheirBytes(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        store.Homes.Ensure(["é", "b", "_z", "a-2", "B", "a1"]);
        Assert.Equal(["B", "_z", "a-2", "a1", "b", "é"], store.Homes.All().Select(home => home.Id));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Text_WithANul_IsRefusedAndNothingKept(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        foreach (var count in (int[])[1, 300])
        {
            var ids = Enumerable.Range(0, count).Select(i => $"h{i}").Append("a\0b");
            Assert.Contains("NUL", Assert.Throws<InputException>(() => store.Homes.Ensure(ids)).Message);
        }

        Assert.Contains("NUL", Assert.Throws<InputException>(() => store.Homes.Find("a\0b")).Message);
        Assert.Equal(0, store.Homes.Count());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void ManyHomes_AreAddedAndReplaced(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        foreach (var kw in (double[])[1.5, 2])
        {
            store.Homes.Save(Enumerable.Range(0, 300).Select(i => new Home($"h{i:D3}")
            {
                RatedKw = kw + i,
                OptedOut = i % 2 == 0,
                MaxBlock = Duration.FromMinutes(i + 1),
                EnrolledFrom = Instant.FromUtc(2050, 1, 1, 0, 0),
            }));
        }

        var home = store.Homes.Find("h010")!;
        Assert.Equal((300, 12.0, true, null), (store.Homes.Count(), home.RatedKw, home.OptedOut, home.Station));
        Assert.Equal((Duration.FromMinutes(11), Instant.FromUtc(2050, 1, 1, 0, 0)), (home.MaxBlock, home.EnrolledFrom));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void ManyRows_WithRepeats_EachCorrectThoseBefore(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        IEnumerable<(string, WeatherSample)> Hours(float celsius, float sun) =>
            Enumerable.Range(0, 200)
                .Select(hour => ("s", new WeatherSample(Instant.FromUnixTimeSeconds(hour * 3600), celsius, sun)));
        store.Weather.Save([.. Hours(1, 100), .. Hours(0.1f, float.NaN)]);
        Assert.Equal([(0.1f, 100f)], Stored());
        store.Weather.Save(Hours(float.NaN, 50));
        Assert.Equal([(0.1f, 50f)], Stored());

        IEnumerable<(float, float)> Stored() => store.Database.Query(
            "SELECT DISTINCT temperature_c, solar_w_m2 FROM weather", row => ((float)row.GetDouble(0), (float)row.GetDouble(1)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Readings_OfManyHomes_AreEachLaidOverTheirOwn(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        var homes = Enumerable.Range(0, 600).ToList();
        store.Readings.Save(homes.Select(i => ($"h{i}", new Reading[] { new(0, i, 900), new(900, i, 900) })));
        store.Readings.Save(homes.Select(i => ($"h{i}", new Reading[] { new(900, -i, 900), new(9_000_000, 7, 900) })));
        Assert.All(homes, i => Assert.Equal([i, -i, 7], store.Readings.Recorded($"h{i}").Select(reading => (int)reading.Kw)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Snapshot_DoesNotSeeLaterWrites(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using Store store = empty.Open(), other = empty.Open();
        store.Database.Snapshot(() =>
        {
            Assert.Equal(0, store.Homes.Count());
            other.Homes.Ensure(["a"]);
            Assert.Equal(0, store.Homes.Count());
        });
        Assert.Equal(1, store.Homes.Count());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Erase_LeavesTheNameInNoTable(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        var (now, until) = (Instant.FromUtc(2025, 1, 1, 0, 0), Instant.FromUtc(2025, 1, 1, 1, 0));
        Command[] commands = [new("villa", CommandAction.Block, now, until), new("flat", CommandAction.Block, now, until)];
        store.Readings.Save([("villa", [new Reading(0, 1, 900)]), ("flat", [new Reading(0, 1, 900)])]);
        store.Events.Save(new FlexEvent("one", new Interval(now, until), commands, null, EventStatus.Planned));
        store.Events.Save(new FlexEvent("two", new Interval(now, until), commands[1..], ["villa"], EventStatus.Planned));
        store.Orders.Save([new Order("one", 0, commands[0])]);
        store.Keys.Create("token", Role.Household, "villa", now);
        store.Audit.Add(now, "admin", "PUT /api/v1/homes/villa", "200");
        store.Audit.KeepAnswer("admin", "key", now, "hash", 200, """{"home":"villa"}""");

        store.Erase("villa");

        Assert.DoesNotContain(Stores.Dump(store), row => row.Contains("villa", StringComparison.Ordinal));
        Assert.Equal(2, store.Events.Find("one")!.Commands.Count);
        Assert.Single(store.Readings.Recorded("flat"));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void ManyOrders_AreAddedAndReplaced(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        var now = Instant.FromUtc(2025, 1, 1, 0, 0);
        var orders = Enumerable.Range(0, 300)
            .Select(i => new Order("one", i, new Command($"h{i}", CommandAction.Block, now, now + Duration.FromHours(1))))
            .ToList();
        store.Orders.Save(orders);
        var sent = orders.ConvertAll(order => order with { State = OrderState.Sent, SentAt = now });
        store.Orders.Save(sent);
        Assert.Equal(sent, store.Orders.Of("one"));
    }

    private static void AtOnce(int threads, Action<int> work) => Task.WaitAll(Enumerable.Range(0, threads).Select(
        i => Task.Factory.StartNew(
            () => work(i), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
}
