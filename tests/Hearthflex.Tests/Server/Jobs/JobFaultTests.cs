using System.Collections.Concurrent;
using Hearthflex.Buildings;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Tests.Server.Dispatch;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Jobs;

public sealed class JobFaultTests
{
    private const int Parts = 20;

    /// <summary>1 + 2 + … + 20.</summary>
    private const string Sum = "210";

    private readonly Counting _counting = new();

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task Job_OutlastsALostNode_AndUsesOneThatJoins(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        await using var rig = Rig(store, nodes: 1);
        rig.Around = (node, part, work) =>
        {
            if (node == "n0" && part >= 5)
            {
                rig.Up = ["n1", "n2"];
                throw new IOException("The node is lost.");
            }

            work();
        };
        await rig.Start();
        Assert.Equal(Sum, await rig.Result(Add(rig)));
        Assert.Equal(["n0", "n1", "n2"], rig.Calls.Select(call => call.Node).Distinct().Order());
        Assert.Equal((3, 1), (_counting.Prepared, _counting.Kept));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task Restart_DoesOnlyThePartsThatAreLeft(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        JobView job;
        await using (var first = Rig(store))
        {
            first.Around = (_, part, work) => (part < 8 ? work : throw new IOException("The node does not answer."))();
            await first.Start();
            job = Add(first);
            await Soon.Until(() => first.Calls.Count == 8);
        }

        await using var second = Rig(store);
        await second.Start();
        Assert.Equal(Sum, await second.Result(job));
        Assert.Equal(Enumerable.Range(0, Parts), _counting.Worked.Order());
        Assert.Equal(Enumerable.Range(8, Parts - 8), second.Calls.Select(call => call.Part).Order());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task TwoCoordinators_FinishAJobOnce(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        await using JobRig one = Rig(store), other = Rig(store);

        // The first part ends only once both are at work on it.
        _counting.During = part => SpinWait.SpinUntil(() => part != 0 || _counting.Worked.Count(each => each == 0) > 1, 60_000);
        await Task.WhenAll(one.Start(), other.Start());
        var job = Add(one);
        Assert.Equal((Sum, Sum), (await one.Result(job), await other.Result(job)));
        Assert.True(_counting.Worked.Count > Parts);
        Assert.Equal(1, _counting.Kept);
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public void Steps_ThatComeTwiceOrLateChangeNothing(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        var job = new StoredJob("j", "any", "{}", default);
        store.Jobs.Add(job);
        store.Jobs.Cut("j", [new(0, 0, "a", null)]);
        store.Jobs.Cut("j", [new(0, 0, "b", null), new(1, 1, "c", null)]);
        var part = store.Jobs.PartToDo("j", 0)!;
        store.Jobs.Save(part, new("first", ["first"]));
        store.Jobs.Save(part, new("second", ["second"]));
        Assert.Equal(["a", "first", "first"], [part.Homes.Single().Home, .. store.Jobs.Totals("j"), .. store.Jobs.Found("j")]);

        Assert.True(store.Jobs.Finish(job, "1"));
        store.Jobs.Save(part, new("third", ["third"]));
        store.Jobs.Advance("j", 1);
        Assert.False(store.Jobs.Finish(job, "2", () => Assert.Fail("It was kept twice.")) || store.Jobs.Fail(job, "Late."));
        Assert.Equal((JobState.Done, "1"), (store.Jobs.Find("j")!.State, store.Jobs.Result("j")));
        Assert.Empty(store.Jobs.Found("j"));
    }

    [Fact]
    public async Task StoreOutage_DelaysAJob_HoweverOftenItStrikes()
    {
        using var empty = Stores.Sqlite();
        using var store = empty.Open();
        using var database = new Database(empty.Url, 10);
        database.Execute(
            "CREATE TRIGGER outage BEFORE UPDATE OF result ON job_parts WHEN NEW.part = 3 BEGIN SELECT RAISE(ABORT, 'out'); END");
        var merges = 0;
        _counting.Merging = () => _ = ++merges == 1 ? throw new SqliteException("The store is away.", 10) : 0;
        await using var rig = Rig(store);
        await rig.Start();
        var job = Add(rig);
        await Soon.Until(() => _counting.Worked.Count(part => part == 3) > PartWorker.MostFaults);
        Assert.Equal(JobState.Running, rig.Queue.Find(job.Id).State);
        database.Execute("DROP TRIGGER outage");
        Assert.Equal((Sum, 2), (await rig.Result(job), merges));
    }

    [Theory]
    [InlineData(true, 1, "Mend the input.")]
    [InlineData(false, PartWorker.MostFaults, "a fault in Hearthflex")]
    public async Task Fault_InAPartFailsItsJobAlone(bool isInput, int tries, string words)
    {
        using var store = Store.Temporary();
        await using var rig = Rig(store);
        _counting.During = part =>
            _ = part != 3 ? 0 : throw (isInput ? new InputException("Mend the input.") : new InvalidOperationException());
        await rig.Start();
        Assert.Contains(words, (await rig.Ended(Add(rig))).Error);
        Assert.Equal((tries, 0), (_counting.Worked.Count(part => part == 3), _counting.Kept));
        _counting.During = null;
        Assert.Equal(Sum, await rig.Result(Add(rig)));
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task Erasure_LeavesNothingInJobsOrUploads(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        const string Gone = "villa-ä";
        var body = new OffersBody(
            new DateOnly(2025, 1, 15), TemperatureC: 0,
                Buildings: [BuildingStock.Make(1, 0) with { Id = Gone }, BuildingStock.Make(1, 1)]);
        await using var rig = Rig(store);
        await rig.Start();
        var finished = rig.Get<ScheduleJobs>().Queue(body, BuildingSource.Given);
        await rig.Result(finished);
        store.Uploads.Add(
            new StoredUpload("u", "key", "any.csv", 1, SystemClock.Instance.GetCurrentInstant()), new MemoryStream([65]));

        // The home is erased after its part was worked out, and before that is stored.
        rig.Up = [];
        var job = rig.Get<ScheduleJobs>().Queue(body, BuildingSource.Given);
        var part = store.Jobs.PartsLeft(job.Id).Select(number => store.Jobs.PartToDo(job.Id, number)!)
            .Single(each => each.Homes[0].Home == Gone);
        var late =
            rig.Get<ScheduleJobs>().Prepare(store.Jobs.Find(job.Id)!)(part, _ => { }, TestContext.Current.CancellationToken);
        store.Erase(Gone);
        store.Jobs.Save(part, late);
        rig.Up = ["n0"];

        var result = JobJson.Read<SchedulesResult>(await rig.Result(job));
        Assert.Equal((body.Buildings![1].Id, result.CostEur), result.Homes.Select(home => (home.Home, home.CostEur)).Single());
        Assert.Null(store.Jobs.Find(finished.Id));
        Assert.Empty(store.Uploads.All());
    }

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task Enrolment_EndsAfterARestart_WhileAnotherJobWaits(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        var time = new TickedTime(Instant.FromUtc(2025, 1, 31, 0, 0), new SimulatedShelly("a", "relay-1"));
        var clock = time.Clock;
        JobView stuck, enrolment;
        await using (var first = Rig(store))
        {
            stuck = Add(first);
            enrolment = first.Get<EnrolmentJobs>().Begin("a", new DeviceLink("shelly", "relay-1"), clock.GetCurrentInstant());
        }

        await using var second =
            new JobRig(store, nodes: 1, clock, services => Use(services.AddSingleton<IDevices>(time), store));
        second.Around = (_, _, _) => throw new IOException("The node does not answer.");
        await second.Start();
        await second.Result(enrolment);
        Assert.NotNull(store.Homes.Find("a")!.EnrolledFrom);
        Assert.Equal(JobState.Running, second.Queue.Find(stuck.Id).State);
    }

    [Fact]
    public void OldJobs_ArePruned_ButNoneThatIsUnfinished()
    {
        using var store = Store.Temporary();
        var jobs = Enumerable.Range(0, JobStore.MostKept + 3).Select(i => new StoredJob($"{i}", "any", "{}", default)).ToList();
        store.Transaction(() => jobs.ForEach(store.Jobs.Add));
        store.Transaction(() => jobs[1..].ForEach(job => store.Jobs.Finish(job, "1")));
        Assert.Equal([jobs[0].Id, .. jobs[3..].Select(job => job.Id)], store.Jobs.All().Select(job => job.Id));
    }

    private static JobView Add(JobRig rig) => rig.Queue.Add(nameof(Counting), new { });

    private JobRig Rig(Store store, int nodes = 3) => new(store, nodes, more: services => Use(services, store));

    private void Use(IServiceCollection services, Store store)
    {
        _counting.Store = store;
        services.AddSingleton<IJobKind>(_counting);
    }

    /// <summary>A job that adds up its parts' numbers, from 1.</summary>
    private sealed class Counting : IJobKind
    {
        private int _prepared, _kept;

        public string Name => nameof(Counting);

        public Store? Store { get; set; }

        public Action<int>? During { get; set; }

        public Action? Merging { get; set; }

        public ConcurrentQueue<int> Worked { get; } = [];

        public int Prepared => _prepared;

        public int Kept => _kept;

        public IReadOnlyList<JobHome> Cut(StoredJob job) =>
            [.. Enumerable.Range(0, Parts).Select(i => new JobHome(i, i, $"h{i}", null))];

        public PartWork Prepare(StoredJob job)
        {
            Interlocked.Increment(ref _prepared);
            return (part, _, _) =>
            {
                Worked.Enqueue(part.Number);
                During?.Invoke(part.Number);
                return new PartResult($"{part.Number + 1}", []);
            };
        }

        public Merged Merge(StoredJob job)
        {
            Merging?.Invoke();
            return new(Store!.Jobs.Totals(job.Id).Sum(JobJson.Read<int>), () => Interlocked.Increment(ref _kept));
        }
    }
}
