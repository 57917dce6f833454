using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;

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

    [Fact]
    public void Open_RefusesANewerStore()
    {
        var path = _files.PathOf("store.db");
        Store.OpenOrCreate(path).Dispose();
        using var database = new Database(path, 1);
        database.Execute("INSERT INTO hearthflex_migrations (ScriptName, Applied) VALUES ('9999-future.sql', '2100-01-01')");
        Assert.Contains("newer version", Refusal(path));
    }

    [Fact]
    public void Write_SaysWhenTheStoreIsLocked()
    {
        var path = _files.PathOf("store.db");
        using Store one = Store.OpenOrCreate(path), other = Store.Open(path, lockTimeoutSeconds: 1);
        one.Transaction(() => Assert.Contains("locked", Assert.Throws<InputException>(() => other.Homes.Ensure(["a"])).Message));
    }

    [Fact]
    public void Readings_AreReadByWindowAcrossBlocksAndThreads()
    {
        using var store = Store.Temporary();
        store.Readings.Save("a", [.. Enumerable.Range(0, 3000).Select(hour => new Reading(hour * 3600L, hour, 3600))]);
        Parallel.For(0, 20, i =>
        {
            var window = new Interval(Instant.FromUnixTimeSeconds(i * 360_000 + 1), Instant.FromUnixTimeSeconds((i + 9) * 360_000));
            Assert.Equal(
                Enumerable.Range(i * 100 + 1, 899).Select(hour => (float)hour), store.Readings.Read("a", window)!.Kw.Values.ToArray());
        });
        Assert.Null(store.Readings.Read("b"));
    }

    [Fact]
    public void Settings_KeepTheFirstZoneAndModelsTheLast()
    {
        using var store = Store.Temporary();
        store.Settings.KeepFirstZone(DateTimeZoneProviders.Tzdb["Europe/Oslo"]);
        store.Settings.KeepFirstZone(DateTimeZone.Utc);
        HomeModel Model(string reason) => new("a", IdentificationMethod.Paper, HomeStatus.NoFlexibleLoad, reason, "UTC");
        store.Models.Save([(Model("1"), null), (Model("2"), null)]);
        Assert.Equal(("Europe/Oslo", Model("2")), (store.Settings.Zone!.Id, store.Models.All(IdentificationMethod.Auto)["a"].Model));
    }
}
