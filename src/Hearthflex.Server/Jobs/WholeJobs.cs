using System.Text.Json;
using Hearthflex.Server.Api;
using Hearthflex.Server.Cluster;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Server.Jobs;

/// <summary>Work that is done in one piece, stores what it finds itself, and finds the same when it is done again.</summary>
internal abstract class WholeJobs(Store store, Newsroom newsroom) : IJobKind
{
    public abstract string Name { get; }

    protected Store Store => store;

    public PartWork Prepare(StoredJob job) => (_, _, cancellation) => new PartResult(JobJson.Write(Work(job, cancellation)), []);

    public Merged Merge(StoredJob job) =>
        new(JsonElement.Parse(store.Jobs.Totals(job.Id).Single()), Announce: () => newsroom.Announce(News.PortfolioChanged));

    protected abstract object Work(StoredJob job, CancellationToken cancellation);
}

internal sealed class LearnJobs(Store store, Newsroom newsroom) : WholeJobs(store, newsroom)
{
    public const string Kind = "learn";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation)
    {
        var lessons = Learn.Run(Store, cancellation);
        var (successRate, delayMinutes) = (lessons.SuccessRate.View(), lessons.DelayMinutes.View());
        return new { lessons.Events, SuccessRate = successRate, DelayMinutes = delayMinutes, lessons.DeafHomes };
    }
}

/// <summary>Its request is the event's id.</summary>
internal sealed class VerifyJobs(Store store, Newsroom newsroom) : WholeJobs(store, newsroom)
{
    public const string Kind = "verify";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation) =>
        VerificationView.Of(Verify.One(Store, JobJson.Read<string>(job.Request), cancellation: cancellation));
}
