using System.Text.Json;
using Hearthflex.Server.Api;
using Hearthflex.Server.Background;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Server.Jobs;

/// <summary>Work that is done in one piece, stores what it finds itself, and finds the same when it is done again.</summary>
internal abstract class WholeJobs(Store store, LoadedPortfolio loaded) : IJobKind
{
    public abstract string Name { get; }

    protected Store Store => store;

    public PartWork Prepare(StoredJob job) => (_, _, cancellation) => new PartResult(JobJson.Write(Work(job, cancellation)), []);

    public Merged Merge(StoredJob job) => new(JsonElement.Parse(store.Jobs.Totals(job.Id).Single()), Announce: loaded.Forget);

    protected abstract object Work(StoredJob job, CancellationToken cancellation);
}

internal sealed class LearnJobs(Store store, LoadedPortfolio loaded) : WholeJobs(store, loaded)
{
    public const string Kind = "learn";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation)
    {
        var lessons = Learn.Run(Store, cancellation);
        return new { lessons.Events, SuccessRate = lessons.SuccessRate.View(), DelayMinutes = lessons.DelayMinutes.View(), lessons.DeafHomes };
    }
}

/// <summary>Its request is the event's id.</summary>
internal sealed class VerifyJobs(Store store, LoadedPortfolio loaded) : WholeJobs(store, loaded)
{
    public const string Kind = "verify";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation) =>
        VerificationView.Of(Verify.One(Store, JobJson.Read<string>(job.Request), cancellation: cancellation));
}
