using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Tests.Cli;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Tests.Workflows;

public sealed class DeviceRuleTests
{
    private const string Header = "home,device_protocol,device_address\n";

    [Theory]
    [InlineData("b,shelly,two\nc,SHELLY,two", "'b' and 'c'")]
    [InlineData("b,zigbee2mqtt-no-timer,zigbee2mqtt/one", "'b' and 'a'")]
    [InlineData("b,shelly,two\nc,mqtt,three", "line 3: home 'c': The device protocol 'mqtt'")]
    [InlineData("b,tasmota,+", "'+' cannot be used")]
    [InlineData("b,tasmota,", "'' cannot be used")]
    public void File_WithABadDevice_StoresNothing(string rows, string words)
    {
        using var run = new CommandRunner();
        run.Import("homes", $"{Header}a,zigbee2mqtt,one");
        run.Files.Write(Header + rows, "bad.csv");
        Assert.Contains(words, run.Refusal("import homes @bad.csv --dry-run"));
        Assert.Contains(words, run.Refusal("import homes @bad.csv"));
        Assert.Equal(1, run.Json("store check").GetProperty("homes").GetInt32());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void File_MaySwapDevices_WhichForgetsTheirTimers(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        using var run = new CommandRunner { Store = empty.Url };

        // Enough for PostgreSQL's bulk path.
        var homes =
            Enumerable.Range(0, 150).Select(i => Shelly($"h{i:000}", $"r{i}") with { Timer = TimerProof.Proven }).ToList();
        store.Homes.Save(homes);
        run.Import("homes", Header + string.Join('\n', homes.Select((home, i) => $"{home.Id},Shelly,r{(i < 2 ? 1 - i : i)}")));
        Assert.Equal(
            [("r1", TimerProof.Unproven, false), ("r0", TimerProof.Unproven, false), ("r2", TimerProof.Proven, false)],
            store.Homes.After("", 3).Select(home => (home.DeviceAddress!, home.Timer, home.SharesDevice)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task EnrolmentsAtOnce_GiveADeviceToOneHome(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        empty.Open().Dispose();
        using var store = Store.Open(empty.Url, lockTimeoutSeconds: 300);
        using var start = new Barrier(6);
        Exception? Enrol(int i)
        {
            start.SignalAndWait(TestContext.Current.CancellationToken);
            return Record.Exception(
                () => Enrolment.Begin(store, $"h{i}", home => Shelly(home.Id, "one"), NodaConstants.UnixEpoch));
        }

        var faults = await Task.WhenAll(Enumerable.Range(0, 6).Select(i => Task.Factory.StartNew(
            () => Enrol(i), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        Assert.Equal(5, faults.Count(fault => fault?.Message.Contains("would both have", StringComparison.Ordinal) == true));
        Assert.Single(store.Homes.All());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void ReleasedStore_WithBadDevices_OpensAndIsMended(StoreKind kind)
    {
        const string Rows = "a,Zigbee2MQTT,one\nb,zigbee2mqtt-no-timer,one\nc,mqtt,x\nd,shelly,#\ne,shelly,one";
        using var empty = Stores.Of(kind);
        WriteAsReleased(empty.Url, Rows.Split('\n').Select(row => row.Split(',').ToArray<object?>()));
        using var store = empty.Open();
        using var run = new CommandRunner { Store = empty.Url };
        string Reached() => string.Concat(store.Homes.Each()
            .Where(home => Reach.Refusal(home with { AcceptsNoTimer = true }, CommandAction.Block) is null)
            .Select(home => home.Id));
        string[] Told() => [.. run.Json("store check").GetProperty("deviceProblems").EnumerateArray().Select(line => $"{line}")];

        Assert.Equal("e", Reached());
        Assert.Equal(["Home 'a'", "Home 'b'", "Home 'c'", "Home 'd'"], Told().Select(line => line.Split(':')[0]));
        Assert.Contains("also that of 'b'", Told()[0]);

        var optOut = run.Import("homes", $"opted_out,{Header}true,{Rows.Replace("\n", "\ntrue,")}");
        Assert.Contains("a, b, c and 1 more", optOut.GetProperty("warnings")[0].GetString());
        Assert.All(store.Homes.All(), home => Assert.True(home.OptedOut));
        Assert.Equal("e", Reached());

        run.Import("homes", $"{Header}b,,\nc,tasmota,x\nd,shelly,two");
        Assert.Equal("acde", Reached());
        Assert.Empty(Told());
    }

    private static Home Shelly(string id, string address) => new(id) { DeviceProtocol = "shelly", DeviceAddress = address };

    private static void WriteAsReleased(string url, IEnumerable<object?[]> homes)
    {
        using var database = new Database(url, 10);
        database.Execute($"CREATE TABLE {Schema.Journal} (ScriptName TEXT PRIMARY KEY, Applied TEXT NOT NULL)");
        foreach (var name in typeof(Store).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).Take(9))
        {
            database.Execute(database.Engine.Translate(Schema.Script(name)));
            database.Execute($"INSERT INTO {Schema.Journal} VALUES (@0, '')", name);
        }

        database.ExecuteEach("INSERT INTO homes (id, device_protocol, device_address) VALUES (@0, @1, @2)", homes);
    }
}
