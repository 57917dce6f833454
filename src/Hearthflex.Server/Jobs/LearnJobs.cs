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
        var (pauses, offers) = Learn.Run(Store, cancellation);
        return new
        {
            Events = pauses?.Events ?? 0,
            SuccessRate = pauses?.SuccessRate.View(),
            DelayMinutes = pauses?.DelayMinutes.View(),
            DeafHomes = pauses?.NonRespondingHomes ?? [],
            Offers = offers is null ? null : new { offers.Events, Share = offers.Share.View() },
        };
    }
}
