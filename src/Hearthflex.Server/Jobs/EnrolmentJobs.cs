using Hearthflex.Planning;
using Hearthflex.Server.Api;
using Hearthflex.Server.Background;
using Hearthflex.Server.Cluster;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Jobs;

/// <summary>Enrols each home whose relay test is confirmed. These jobs only watch the journal, so they wait for no other.</summary>
internal sealed class EnrolmentJobs(
    Store store, JobQueue queue, INodes nodes, HomeChanges changes, ServerClock clock, ILogger<EnrolmentJobs> logger,
    ServerMetrics metrics) : Loop(clock, logger, metrics)
{
    public const string Kind = "enrolment";

    private readonly ServerClock _clock = clock;

    protected override Duration Pause => Duration.FromSeconds(2);

    public JobView Begin(string home, DeviceLink link, Instant now)
    {
        JobView? job = null;
        store.Transaction(Subject.Homes, () =>
            job = queue.Add(Kind, new Request(home, Enrolment.Begin(store, home, link.ApplyTo, now), now.ToUnixTimeSeconds())));
        return job!;
    }

    protected override Task Round(CancellationToken cancellation)
    {
        foreach (var job in nodes.Leads ? store.Jobs.Unfinished().FindAll(job => job.Kind == Kind) : [])
        {
            var request = JobJson.Read<Request>(job.Request);
            if (store.Orders.Of(request.Test)[0] is { State: not (OrderState.Waiting or OrderState.Sent or OrderState.Active) } order)
            {
                store.Transaction(Subject.Homes, () => End(job, request, order));
                changes.Announce();
            }
        }

        return Task.CompletedTask;
    }

    private void End(StoredJob job, Request request, Order order)
    {
        // A home that left or was cut short meanwhile has not passed. Nor is one enrolled twice, since enrolling clears this mark.
        if (order is { State: OrderState.Done, Note: null }
            && store.Homes.Find(request.Home)?.EnrolledUntil?.ToUnixTimeSeconds() == request.Began)
        {
            var home = Enrolment.Complete(store, request.Home, _clock.GetCurrentInstant());
            store.Jobs.Finish(job, JobJson.Write(HomeView.Of(home, null)));
        }
        else
        {
            queue.Fail(job, new InputException(
                $"The relay test failed, and the home is not enrolled. {order.Note} Check the device and its address."));
        }
    }

    private sealed record Request(string Home, string Test, long Began);
}
