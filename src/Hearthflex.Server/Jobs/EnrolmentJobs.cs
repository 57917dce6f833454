using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Server.Jobs;

/// <summary>Enrols each home whose relay passes its test. These jobs only watch the journal, so they wait for no other.</summary>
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
            if (store.Orders.Of(request.Test)[0] is var order && IsDecided(order))
            {
                store.Transaction(Subject.Homes, () => End(job, request, order));
                changes.Announce();
            }
        }

        return Task.CompletedTask;
    }

    private bool IsDecided(Order order) => order.State == OrderState.Releasing
        ? _clock.GetCurrentInstant() > order.EndedAt + Dispatcher.Patience
        : order.State != OrderState.Waiting && !order.IsRunning;

    private void End(StoredJob job, Request request, Order order)
    {
        // A home that left or was tested again meanwhile has not passed. Nor is one enrolled twice, since enrolling
        // clears this mark.
        var home = store.Homes.Find(request.Home);
        var isCurrent = home?.EnrolledUntil?.ToUnixTimeSeconds() == request.Began;
        var hasRun = order is { ConfirmedAt: not null, Reason: null or OrderReason.TimerMissing };
        if (isCurrent && hasRun && home!.Device?.Protocol != Device.ZigbeeWithoutTimer)
        {
            var timer = order.Reason is null ? TimerProof.Proven : TimerProof.Failed;
            home = Enrolment.Change(store, request.Home, tested => tested with { Timer = timer });
        }

        var fault = !isCurrent ? "The home left, or was enrolled again, meanwhile."
            : !hasRun ? $"{order.Note} Check the device and its address."
            : order.State != OrderState.Done
            ? "The device has not confirmed its release. Check it: it may still block the appliance."
            : !home!.HasTimer && !home.AcceptsNoTimer
                ? $"{OrderReason.TimerMissing.Words()} Fit another, or have the household accept one without a timer."
            : null;
        if (fault is null)
        {
            var enrolled = Enrolment.Complete(store, request.Home, _clock.GetCurrentInstant());
            store.Jobs.Finish(job, JobJson.Write(HomeView.Of(enrolled, null)));
        }
        else
        {
            queue.Fail(job, new InputException($"The relay test failed, and the home is not enrolled. {fault}"));
        }
    }

    private sealed record Request(string Home, string Test, long Began);
}
