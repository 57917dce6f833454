using Hearthflex.Server.Cluster;
using Hearthflex.Server.Jobs;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Background;

/// <summary>While leading, runs <see cref="Upkeep"/> soon after new data, and hourly for what other programs have imported.</summary>
internal sealed class UpkeepLoop(
    Store store, Newsroom newsroom, JobQueue jobs, INodes nodes, ServerClock clock, ILogger<UpkeepLoop> logger,
    ServerMetrics metrics) : Loop(clock, logger, metrics)
{
    private readonly ServerClock _clock = clock;
    private volatile bool _isWanted = true;
    private Duration _ranAt;

    protected override Duration Pause => Duration.FromSeconds(10);

    public void Wake() => _isWanted = true;

    protected override Task Round(CancellationToken cancellation) =>
        nodes.Leads && (_isWanted || _clock.Uptime() - _ranAt >= Duration.FromHours(1))
            ? Task.Run(() => KeepUp(cancellation), cancellation)
            : Task.CompletedTask;

    private void KeepUp(CancellationToken cancellation)
    {
        _isWanted = false;
        _ranAt = _clock.Uptime();
        var now = _clock.GetCurrentInstant();
        var (verified, learnt) = Upkeep.Run(store, now, cancellation);
        if (verified > 0 || learnt)
        {
            newsroom.Announce(News.PortfolioChanged);
        }

        var identifies = !IsIdentifying() && Upkeep.WantsIdentification(store, now);
        if (identifies)
        {
            // Asked again under the store's lock, since two nodes may briefly both lead.
            store.Transaction(() =>
            {
                if (!IsIdentifying())
                {
                    jobs.Add(IdentifyJobs.Kind, new IdentifyRequest(IsUpkeep: true));
                }
            });
        }

        if (verified > 0 || identifies)
        {
            logger.KeptUp(verified, identifies);
        }
    }

    private bool IsIdentifying() => jobs.Waiting().Exists(job => job.Kind == IdentifyJobs.Kind);
}
