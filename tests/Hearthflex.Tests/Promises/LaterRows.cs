using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Promises;

/// <summary>Rows that only a running server makes, in the tables and columns of migrations 5 to 9.</summary>
internal static class LaterRows
{
    public const int Migrations = 9;

    private static readonly Instant Noon = Instant.FromUtc(2025, 1, 20, 12, 0), One = Noon + Duration.FromHours(1);
    private static readonly StoredJob Done = new("done", "learn", "{}", Noon), Running = new("running", "identify", "{}", One);
    private static readonly JobHome[] JobHomes = [new(0, 0, "sim-000000", null), new(1, 1, "sim-000001", "given")];
    private static readonly byte[] UploadBytes = "home,time,kwh\n"u8.ToArray();
    private static readonly StoredUpload Upload = new("upload", "anna", "meter.csv", UploadBytes.Length, Noon);
    private static readonly ShardWish Wish = new("node-a", 0b1010, HasBroker: true);

    public static void Write(Store store)
    {
        store.Homes.Save([store.Homes.Find("manor")! with { DayOff = new Interval(Noon, One) }]);
        store.Jobs.Add(Done);
        store.Jobs.Finish(Done, """{"events":3}""");
        store.Jobs.Add(Running);
        store.Jobs.Cut(Running.Id, JobHomes);
        store.Jobs.Save(store.Jobs.PartToDo(Running.Id, 0)!, new PartResult("total", ["found"]));
        store.Jobs.Advance(Running.Id, 0.5);
        store.Uploads.Add(Upload, new MemoryStream(UploadBytes));
        store.Reservations.Hold("anna", "twice", "node-a", Noon, Duration.FromMinutes(1));
        store.Transaction(() => store.DeviceHolds.Take([new DeviceHold("manor-relay", "manor", One)], Noon));
        var owners = store.Owners with { Clock = () => Noon };
        owners.Prepare();
        owners.Claim(3, "node-a");
        owners.Wish(Wish);
    }

    public static void Check(Store store)
    {
        Assert.Equal(new Interval(Noon, One), store.Homes.Find("manor")!.DayOff);
        var missingHour = new Interval(Instant.FromUtc(2025, 1, 6, 2, 0), Instant.FromUtc(2025, 1, 6, 3, 0));
        Assert.Equal(new MeterProblem("manor", ProblemKind.Gap, 1, missingHour), store.Problems.Of("manor").Single());

        Assert.Equal(
            [Done with { State = JobState.Done, Progress = 1 }, Running with { State = JobState.Running, Parts = 2, Progress = 0.5 }],
            store.Jobs.All());
        Assert.Equal("""{"events":3}""", store.Jobs.Result(Done.Id));
        Assert.Equal(("total", "found"), (store.Jobs.Totals(Running.Id).Single(), store.Jobs.Found(Running.Id).Single()));
        Assert.Equal(JobHomes[1], store.Jobs.PartToDo(Running.Id, 1)!.Homes.Single());

        using var file = new MemoryStream();
        Assert.Equal(Upload, store.Uploads.All().Single());
        store.Uploads.CopyTo(Upload, file);
        Assert.Equal(UploadBytes, file.ToArray());

        Assert.False(store.Reservations.Hold("anna", "twice", "node-b", Noon, Duration.FromMinutes(1)));
        store.Transaction(() => Assert.Single(store.DeviceHolds.Take([new DeviceHold("manor-relay", "sim-000000", One)], Noon)));
        var owners = store.Owners with { Clock = () => Noon };
        Assert.Equal(new ShardOwner(3, "node-a", Duration.FromSeconds(10)), owners.All().Single(owner => owner.IsLive));
        Assert.Equal(Wish, owners.Wishes().Single());
    }
}
