using System.Text.Json;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Tests.Cli;

public sealed class StoreCommandTests : IDisposable
{
    private const string Meter = "home,time,kwh\na,2025-01-01T00:00Z,1\na,2025-01-01T01:00Z,2\na,2025-01-01T02:00Z,3\n";

    private readonly CommandRunner _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void Journey_GivesTheSameOnBothKinds_AndSurvivesACopyEachWay()
    {
        using EmptyStore file = Stores.Sqlite(), shared = Stores.Postgres(), copy = Stores.Postgres();
        _cli.Text("simulate portfolio --homes 120 --days 21 --interval 15m --out @sim");
        string[] journey =
        [
            "import meter @sim/meter.csv.gz", "import weather @sim/weather.csv", "import homes @sim/homes.csv", "identify",
            "plan --start 2025-01-27T17:00 --duration 1h --id trial", "simulate event trial --portfolio @sim --out @after.csv",
            "import meter @after.csv", "verify trial",
        ];
        foreach (var command in journey)
        {
            Assert.Equal(On(file, command).GetRawText(), On(shared, command).GetRawText());
        }

        Assert.Equal(120, On(file, $"store copy {copy.Url}").GetProperty("homes").GetInt32());
        On(copy, "store copy @back.db");
        using Store first = file.Open(), second = copy.Open(), third = Store.Open(_cli.Files.PathOf("back.db"));
        Assert.Equal(Stores.Dump(first), Stores.Dump(second));
        Assert.Equal(Stores.Dump(first), Stores.Dump(third));
        Assert.True(On(copy, "store check").GetProperty("sound").GetBoolean());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Copy_OfAStoreOfTheFirstRelease_Works(StoreKind kind)
    {
        using var target = Stores.Of(kind);
        using (var old = new Database(_cli.Files.PathOf("store.db"), 1))
        {
            old.Execute("CREATE TABLE hearthflex_migrations (SchemaVersionID INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
                + "ScriptName TEXT NOT NULL, Applied DATETIME NOT NULL)");
            foreach (var name in (string[])["0001-portfolio.sql", "0002-orders.sql", "0003-access.sql", "0004-openadr.sql"])
            {
                old.Execute(Schema.Script(name));
                old.Execute("INSERT INTO hearthflex_migrations (ScriptName, Applied) VALUES (@0, '2025-01-01 00:00:00')", name);
            }

            // A block of that time has no checksum: 2.5 kW, then a run of one reading of 900 seconds from the epoch.
            using var zstd = new ZstdSharp.Compressor(1);
            var block =
                zstd.Wrap(Convert.FromHexString("00002040" + "0000000000000000" + "01000000" + "8403" + "0000")).ToArray();
            old.Execute("INSERT INTO homes (id, opted_out) VALUES ('a', 1)");
            old.Execute("INSERT INTO reading_blocks VALUES ('a', 0, 0, 900, 1, @0)", block);
            old.Execute("INSERT INTO orders VALUES ('one', 0, 'a', 'Block', 0, 900, NULL, 'Waiting', NULL, NULL, NULL, NULL, 0)");
        }

        _cli.Text($"store copy {target.Url}");

        using var store = Store.Open(target.Url);
        Assert.True(store.Homes.Find("a")!.OptedOut);
        Assert.Equal([new Reading(0, 2.5f, 900)], store.Readings.Recorded("a"));
        Assert.Equal("a", Assert.Single(store.Orders.Of("one")).Command.Home);
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Copy_ToAStoreThatHoldsSomething_IsRefused(StoreKind kind)
    {
        using var target = Stores.Of(kind);
        using var store = target.Open();
        store.Homes.Ensure(["theirs"]);
        _cli.Import("meter", Meter);
        Assert.Contains("not empty", _cli.Refusal($"store copy {target.Url}"));
        Assert.Equal("theirs", Assert.Single(store.Homes.All()).Id);
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Backup_DuringAWrite_HoldsWhatWasCommitted_AndReplacesNothing(StoreKind kind)
    {
        using var source = Stores.Of(kind);
        using var store = source.Open();
        store.Homes.Ensure(["before"]);
        store.Transaction(() =>
        {
            store.Homes.Ensure(["during"]);
            On(source, "store backup @backup.db");
        });
        Assert.Contains("never replaced", _cli.Refusal("store backup @backup.db"));
        Assert.Equal(["backup.db"], Directory.GetFiles(_cli.Files.PathOf("")).Select(Path.GetFileName));
        using var backup = Store.Open(_cli.Files.PathOf("backup.db"));
        Assert.Equal("before", Assert.Single(backup.Homes.All()).Id);
    }

    [Fact]
    public void Backup_Interrupted_LeavesNoFile()
    {
        using var store = Store.Temporary();
        Assert.Throws<OperationCanceledException>(
            () => StoreCopy.ToNewFile(store, _cli.Files.PathOf("backup.db"), new(canceled: true)));
        Assert.Empty(Directory.GetFiles(_cli.Files.PathOf("")));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Check_FindsEachKindOfDamage(StoreKind kind)
    {
        using var source = Stores.Of(kind);
        using var store = source.Open();
        _cli.Files.Write(Meter, "meter.csv");
        On(source, "import meter @meter.csv");
        store.Models.Save([(new HomeModel("a", IdentificationMethod.Auto, HomeStatus.NoFlexibleLoad, "flat", "UTC"), null)]);
        var block = store.Database.Query("SELECT data FROM reading_blocks", row => (byte[])row[0])[0];
        var sound = On(source, "store check");
        Assert.Equal(3, sound.GetProperty("readings").GetInt32());
        Assert.Equal(block.Length / 3.0, sound.GetProperty("blockBytesPerReading").GetDouble(), 1e-3);

        // One bit of the first reading.
        block[11] ^= 1;
        store.Database.Execute("UPDATE reading_blocks SET data = @0", block);
        store.Database.Execute("UPDATE models SET data = @0", new byte[] { 1, 9 });
        store.Database.Execute(kind == StoreKind.Sqlite
            ? "PRAGMA foreign_keys = OFF; DELETE FROM homes" : "SET session_replication_role = replica; DELETE FROM homes");

        var (code, output, error) = CommandRunner.Capture(["store", "check", "--json", "--store", source.Url]);
        Assert.Equal(2, code);
        Assert.Contains("Restore a backup", error);
        Assert.Collection(
            JsonElement.Parse(output).GetProperty("damage").EnumerateArray().Select(finding => finding.GetString()),
            finding => Assert.Contains("reading_blocks cannot be decoded: home 'a'", finding),
            finding => Assert.Contains("models cannot be decoded: home 'a'", finding),
            finding => Assert.Contains("'a', which is not in homes", finding));
    }

    private JsonElement On(EmptyStore store, string command)
    {
        _cli.Store = store.Url;
        return _cli.Json(command);
    }
}
