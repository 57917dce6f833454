using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Server.Jobs;

/// <summary>Its request is the event's id.</summary>
internal sealed class VerifyJobs(Store store, Notifications notifications) : WholeJobs(store, notifications)
{
    public const string Kind = "verify";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation) =>
        VerificationView.Of(Verify.One(Store, JobJson.Read<string>(job.Request), cancellation: cancellation));
}
