using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Server.Jobs;

internal sealed class LearnJobs(Store store, Notifications notifications) : WholeJobs(store, notifications)
{
    public const string Kind = "learn";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation)
    {
        var calibration = Learn.Run(Store, cancellation);
        var successRate = calibration.SuccessRate.View();
        var delayMinutes = calibration.DelayMinutes.View();
        return new { calibration.Events, SuccessRate = successRate, DelayMinutes = delayMinutes, DeafHomes = calibration.NonRespondingHomes };
    }
}
