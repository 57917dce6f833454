using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Offering;

namespace Hearthflex.Server.Jobs;

/// <param name="Body">Without its buildings, which are stored each on its own.</param>
internal sealed record DayJobRequest(OffersBody Body, BuildingSource Source, string Zone)
{
    public Product Product() => new(Body.Modulation, Body.Delay, Body.Payback, Body.Epsilon);

    public DayRequest Day() => new(LocalDate.FromDateOnly(Body.Date), Zone, new Tariff(Body.Tariff), Body.TemperatureC);
}

/// <summary>What schedules and offers share: their buildings, and each one's cheapest day.</summary>
internal abstract class DayJobs(Store store, JobQueue queue) : IJobKind
{
    /// <summary>A result lists no more homes than this, nor warnings about them.</summary>
    public const int MostListed = 10_000;

    private const int MostHomes = 25;

    public abstract string Name { get; }

    protected JobStore Stored => store.Jobs;

    /// <param name="body">Without buildings, it is for those of the thermal models.</param>
    public JobView Queue(OffersBody body, BuildingSource source)
    {
        var request = new DayJobRequest(body with { Buildings = null }, source, store.Settings.ZoneOrUtc.Id);
        request.Product().Check();
        if (body.Date.Year is < 1970 or > 2200)
        {
            throw new InputException($"The year {body.Date.Year} is out of range. Give a date between 1970 and 2200.");
        }

        var given = body.Buildings?.Select(building => (building.Id, "", (string?)JobJson.Write(building)));
        var homes = given is null ? null : Pieces.Of(given, MostHomes);
        return queue.Add(Name, request, homes is null ? null : id => store.Jobs.Cut(id, homes));
    }

    public IReadOnlyList<JobHome> Cut(StoredJob job) => Pieces.Of(
        FittedBuildings.Each(store, JobJson.Read<DayJobRequest>(job.Request).Body.Group)
            .Select(building => (building.Id, "", (string?)null)),
        MostHomes);

    public PartWork Prepare(StoredJob job)
    {
        var request = JobJson.Read<DayJobRequest>(job.Request);
        var inputs = Schedules.InputsOf(store, request.Day());
        return (part, progress, cancellation) =>
        {
            var buildings = part.Homes.Select(BuildingOf).ToList();
            if (buildings.TrueForAll(building => building is null))
            {
                return new PartResult("", []);
            }

            var schedules =
                Schedules.Run([.. buildings.OfType<Building>()], request.Day(), inputs, SolverKind.Fast, null, cancellation);
            var (total, homes) = Work(request, schedules, progress, cancellation);
            var found = new Queue<object>(homes);
            return new PartResult(
                JobJson.Write(total), buildings.ConvertAll(building => building is null ? null : JobJson.Write(found.Dequeue())));
        };
    }

    public abstract Merged Merge(StoredJob job);

    /// <param name="general">Those about the day's weather and prices.</param>
    protected static List<string> Warnings(IEnumerable<string> general, IEnumerable<string> ofHomes)
    {
        var listed = ofHomes.Take(MostListed + 1).ToList();
        if (listed.Count > MostListed)
        {
            listed[^1] = $"Only the first {MostListed} warnings are listed. Ask for a group to see the others.";
        }

        return [.. new SortedSet<string>(general), .. listed];
    }

    /// <summary>What the part's homes come to together, and what is kept of each.</summary>
    protected abstract (object Total, IEnumerable<object> Homes) Work(
        DayJobRequest request, Schedules schedules, Action<double> progress, CancellationToken cancellation);

    /// <summary>Adds the parts up in their order, whichever was done first.</summary>
    protected T Sum<T>(StoredJob job, Func<T, T, T> add)
        where T : class =>
        store.Jobs.Totals(job.Id).Where(total => total != "").Select(JobJson.Read<T>)
            .Aggregate((T?)null, (sum, total) => sum is null ? total : add(sum, total))
        ?? throw new InputException("Every home of this job was erased meanwhile. Ask again for others.");

    private static Building Checked(Building building)
    {
        BuildingCheck.Check(building);
        return building;
    }

    // Null for a home that has lost its model since the job was cut.
    private Building? BuildingOf(JobHome home) => home.Given is { } json ? JobJson.Read<Building>(json)
        : store.Homes.Find(home.Home) is { } stored && FittedBuildings.OfHome(store, stored) is { } building
            ? Checked(building)
            : null;
}
