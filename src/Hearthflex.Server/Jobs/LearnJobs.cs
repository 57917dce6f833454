using Hearthflex.Server.Api;
using Hearthflex.Server.Cluster;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Server.Jobs;

internal sealed class LearnJobs(Store store, Newsroom newsroom) : WholeJobs(store, newsroom)
{
    public const string Kind = "learn";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation)
    {
        var lessons = Learn.Run(Store, cancellation);
        var successRate = lessons.SuccessRate.View();
        var delayMinutes = lessons.DelayMinutes.View();
        return new { lessons.Events, SuccessRate = successRate, DelayMinutes = delayMinutes, lessons.DeafHomes };
    }
}
