using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Background;

/// <summary>Runs <see cref="Upkeep"/> soon after new data, and hourly for what other programs have imported.</summary>
internal sealed class UpkeepLoop(Store store, LoadedPortfolio loaded, ServerClock clock, ILogger<UpkeepLoop> logger,
    ServerMetrics metrics) : Loop(clock, logger, metrics)
{
    private readonly ServerClock _clock = clock;
    private readonly SemaphoreSlim _turn = new(1);
    private volatile bool _isWanted = true;
    private Duration _ranAt;

    protected override Duration Pause => Duration.FromSeconds(10);

    public void Wake() => _isWanted = true;

    /// <summary>Runs work that a round might do as well, such as identification, while no round runs.</summary>
    public T BetweenRounds<T>(Func<T> work, CancellationToken cancellation)
    {
        _turn.Wait(cancellation);
        try
        {
            return work();
        }
        finally
        {
            _turn.Release();
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _turn.Dispose();
    }

    protected override Task Round(CancellationToken cancellation) =>
        !_isWanted && _clock.Uptime() - _ranAt < Duration.FromHours(1) ? Task.CompletedTask : Task.Run(
        () =>
        {
            (_isWanted, _ranAt) = (false, _clock.Uptime());
            var (verified, identified) =
                BetweenRounds(() => Upkeep.Run(store, _clock.GetCurrentInstant(), null, cancellation), cancellation);
            if (verified > 0 || identified)
            {
                loaded.Forget();
                logger.KeptUp(verified, identified);
            }
        },
        cancellation);
}
