using System.Net.Http.Headers;
using Hearthflex.Server.Api;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Operating;
using Hearthflex.Workflows.Simulating;
using Microsoft.AspNetCore.Http;

namespace Hearthflex.Tests.Server.Jobs;

public sealed class AnyNodeTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task Upload_ToOneNodeIsImportedOnceByAnother(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        const int Readings = 50_000;
        var rows = Enumerable.Range(0, Readings)
            .Select(i => $"villa,{Instant.FromUtc(2025, 1, 1, 0, 0) + Duration.FromMinutes(5 * i)},0.25\n");
        var bytes = System.Text.Encoding.UTF8.GetBytes("home,time,kwh\n" + string.Concat(rows));
        string id;
        await using (var first = new JobRig(store))
        {
            id = await first.Get<Uploads>().Add(
                "key", new FormFile(new MemoryStream(bytes), 0, bytes.Length, "file", "a.csv"), Cancellation);
        }

        await using var second = new JobRig(store);
        var upload = second.Get<Uploads>().Find(id, "key");
        Assert.Equal(bytes, await File.ReadAllBytesAsync(second.Get<Uploads>().Copy(upload).Path, Cancellation));
        var choices = ImportChoices.Read(_ => null, second.Get<Uploads>().Copy(upload));
        var job = second.Get<ImportJobs>().Queue(upload, choices);
        Assert.Equal(job, second.Get<ImportJobs>().Queue(upload, choices));
        await second.Start();
        Assert.Equal(DataKind.Meter, JobJson.Read<Imported>(await second.Result(second.Queue.Find(job))).Kind);
        Assert.Equal(
            (Readings, 1, 0), (store.Readings.Recorded("villa").Length, store.Jobs.All().Count, store.Uploads.All().Count));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task IdempotencyKey_HeldByALostNodeIsRefusedUntilItLapses(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        var (start, passed) = (Instant.FromUtc(2025, 1, 1, 0, 0), Duration.Zero);
        await using var rig = new JobRig(store, clock: new ServerClock(start) { Elapsed = () => passed }) { Leads = false };
        await rig.Start();
        var secret = store.Keys.Create("one", Role.Operator, null, start).Secret;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = rig.Address };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", secret);
        http.DefaultRequestHeaders.Add(Idempotency.Header, "k");
        async Task<int> Post() => (int)(await http.PostAsync("/api/v1/learn", null, Cancellation)).StatusCode;

        Assert.True(store.Reservations.Hold(store.Keys.Authenticate(secret)!.Id, "k", "lost", start, Reservation.Life));
        Assert.Equal((409, 0), (await Post(), store.Jobs.All().Count));
        passed = Reservation.Life + Duration.FromSeconds(1);
        Assert.Equal((202, 202, 1), (await Post(), await Post(), store.Jobs.All().Count));
    }

    [Fact]
    public async Task Maintenance_QueuesOneIdentification()
    {
        using var store = Store.Temporary();
        using var files = new Scratch();
        SimulatePortfolio.Run(new Scenario { Homes = 2, Seed = 1 }, files.PathOf("made"), store, null, Cancellation);
        var clock = new ServerClock(SystemClock.Instance.GetCurrentInstant(), speed: 200) { Elapsed = () => Duration.Zero };
        await using JobRig one = new(store, 1, clock), other = new(store, 1, clock);

        // Rounds go by on both leaders while the job's parts fail.
        var calls = 0;
        one.Around = other.Around = (_, _, work) =>
        {
            one.Get<Notifications>().Hear(News.DataImported);
            other.Get<Notifications>().Hear(News.DataImported);
            (Interlocked.Increment(ref calls) > 6 ? work : throw new IOException("The node does not answer."))();
        };
        await Task.WhenAll(one.Start(), other.Start());
        await Soon.Until(() => store.Contents().HasModels);
        Assert.Equal(IdentifyJobs.Kind, Assert.Single(store.Jobs.All()).Kind);
        Assert.False(Maintenance.WantsIdentification(store, clock.GetCurrentInstant()));
    }
}
