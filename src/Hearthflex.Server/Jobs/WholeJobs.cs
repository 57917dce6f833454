using System.Text.Json;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <summary>Work that is done in one piece, stores what it finds itself, and finds the same when it is done again.</summary>
internal abstract class WholeJobs(Store store, Notifications notifications) : IJobKind
{
    public abstract string Name { get; }

    protected Store Store => store;

    public PartWork Prepare(StoredJob job) => (_, _, cancellation) => new PartResult(JobJson.Write(Work(job, cancellation)), []);

    public Merged Merge(StoredJob job) =>
        new(JsonElement.Parse(store.Jobs.Totals(job.Id).Single()), Announce: () => notifications.Announce(News.PortfolioChanged));

    protected abstract object Work(StoredJob job, CancellationToken cancellation);
}
