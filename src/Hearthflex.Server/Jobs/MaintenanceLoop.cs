using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Jobs;

/// <summary>
/// While leading, runs <see cref="Maintenance"/> soon after new data, and hourly for what other programs have imported.
/// </summary>
internal sealed class MaintenanceLoop(
    Store store, Notifications notifications, JobQueue jobs, INodes nodes, ServerClock clock, ILogger<MaintenanceLoop> logger,
    ServerMetrics metrics) : Loop(clock, logger, metrics)
{
    private readonly ServerClock _clock = clock;
    private volatile bool _isWanted = true;
    private Duration _ranAt;

    protected override Duration Pause => Duration.FromSeconds(10);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        notifications.Heard += news => _isWanted |= news == News.DataImported;
        return base.StartAsync(cancellationToken);
    }

    protected override Task Round(CancellationToken cancellation) =>
        nodes.Leads && (_isWanted || _clock.Uptime() - _ranAt >= Duration.FromHours(1))
            ? Task.Run(() => KeepUp(cancellation), cancellation)
            : Task.CompletedTask;

    private void KeepUp(CancellationToken cancellation)
    {
        _isWanted = false;
        _ranAt = _clock.Uptime();
        var now = _clock.GetCurrentInstant();
        var (verified, learnt) = Maintenance.Run(store, now, cancellation);
        if (verified > 0 || learnt)
        {
            notifications.Announce(News.PortfolioChanged);
        }

        var identifies = !IsWaiting(IdentifyJobs.Kind) && Maintenance.WantsIdentification(store, now);
        if (identifies)
        {
            Queue(IdentifyJobs.Kind, new IdentifyRequest(IsMaintenance: true));
        }

        // After identification, whose running power a log of run times needs.
        if (!IsWaiting(ThermalJobs.Kind) && Maintenance.WantsThermalFit(store, now))
        {
            Queue(ThermalJobs.Kind, new ThermalRequest(IsMaintenance: true));
        }

        if (verified > 0 || identifies)
        {
            logger.KeptUp(verified, identifies);
        }
    }

    // Asked again under the store's lock, since two nodes may briefly both lead.
    private void Queue(string kind, object request) => store.Transaction(() =>
    {
        if (!IsWaiting(kind))
        {
            jobs.Add(kind, request);
        }
    });

    private bool IsWaiting(string kind) => jobs.Waiting().Exists(job => job.Kind == kind);
}
