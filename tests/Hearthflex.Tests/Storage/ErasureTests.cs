using System.Text;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Tests.Cli;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Tests.Storage;

public sealed class ErasureTests
{
    private const string Meter = "home,time,kwh\nvilla,2025-01-06T00:00Z,1\nvilla,2025-01-06T01:00Z,2\n"
        + "flat,2025-01-06T00:00Z,1\nflat,2025-01-06T01:00Z,2\n";

    [Fact]
    public void Bytes_AreInNeitherFileNorLog_WhileTheStoreStaysOpen()
    {
        using var empty = Stores.Sqlite();
        using var store = empty.Open();
        var villa = new Home("villa") { DeviceProtocol = "shelly", DeviceAddress = "cellar-relay" };
        store.Homes.Save([villa]);
        store.Readings.Save("villa", [.. Enumerable.Range(0, 600).Select(i => new Reading(900L * i, i * i % 97, 900))]);
        var block = store.Database.Query("SELECT data FROM reading_blocks", row => (byte[])row[0])[0][..32];

        // Pages split and rows move, which leaves copies behind.
        store.Homes.Ensure(Enumerable.Range(0, 2000).Select(i => $"h{i}"));
        store.Homes.Save([villa with { DeviceAddress = "attic-relay", Groups = ["a-longer-row"] }]);
        byte[][] traces = [block, .. new[] { "villa", "cellar-relay", "attic-relay" }.Select(Encoding.UTF8.GetBytes)];
        Assert.All(traces, trace => Assert.True(IsOnDisk(empty.Url, trace)));

        store.Erase("villa");

        Assert.All(traces, trace => Assert.False(IsOnDisk(empty.Url, trace)));
        Assert.Equal(2000, store.Homes.Count());
    }

    [Fact]
    public void Erasure_ThatAReaderHoldsUp_SaysSo_AndCanBeRepeated()
    {
        using var empty = Stores.Sqlite();
        using Store reader = empty.Open(), store = Store.Open(empty.Url, lockTimeoutSeconds: 1);
        store.Homes.Ensure(["villa"]);
        reader.Database.Snapshot(() =>
        {
            Assert.True(reader.Homes.Any());
            Assert.Contains("Erase it again", Assert.ThrowsAny<InputException>(() => Enrolment.Erase(store, "villa")).Message);
        });
        Assert.False(store.Homes.Any());
        Enrolment.Erase(store, "villa");
        Assert.False(IsOnDisk(empty.Url, [.. "villa"u8]));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Files_SkipAnErasedHome_InACopyToo_UntilItIsAddedAgain(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var run = new CommandRunner();
        run.Import("meter", Meter);
        run.Text("homes erase villa");
        run.Text($"store copy {empty.Url}");
        run.Store = empty.Url;
        (string Kind, string Text)[] files =
        [
            ("meter", Meter),
            ("thermostat", Meter.Replace("kwh", "mode,indoor_c,hvac_kw").Replace("Z,", "Z,heat,20,")),
            ("homes", "home,rated_kw\nvilla,2\nflat,2"),
            ("events", "event,home,start,end\ne,villa,2025-01-06T00:00Z,2025-01-06T01:00Z\ne,flat,2025-01-06T00:00Z,2025-01-06T01:00Z"),
        ];
        foreach (var (data, text) in files)
        {
            foreach (var result in new[] { run.Import(data, text, "--dry-run"), run.Import(data, text) })
            {
                Assert.Equal((data, 1), (data, result.GetProperty("homes").GetInt32()));
                Assert.Contains("1 home was skipped because it was erased", result.GetProperty("warnings").GetRawText());
            }
        }

        Assert.Equal(0, run.Import("meter", Meter.Split("flat")[0]).GetProperty("homes").GetInt32());
        using var store = empty.Open();
        Assert.DoesNotContain(Stores.Dump(store), row => row.Contains("villa", StringComparison.Ordinal));
        Assert.Equal(2, store.Events.Find("e")!.Commands.Count);

        run.Text("homes add villa");
        Assert.Equal(2, run.Import("meter", Meter).GetProperty("homes").GetInt32());
    }

    [Fact]
    public void Enrolment_LetsFilesFillAnErasedHomeAgain()
    {
        using var store = Store.Temporary();
        store.Homes.Ensure(["villa", "flat"]);
        store.Erase("villa");
        store.Erase("flat");
        Enrolment.Begin(
            store, "villa", home => home with { DeviceProtocol = "shelly", DeviceAddress = "one" }, NodaConstants.UnixEpoch);
        Assert.Equal("flat", Assert.Single(store.Erased.Among(["villa", "flat", "other"])));
    }

    private static bool IsOnDisk(string store, byte[] trace) => new[] { store, $"{store}-wal" }.Where(File.Exists).Any(path =>
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes.AsSpan().IndexOf(trace) >= 0;
    });
}
