namespace Hearthflex.Server.Hosting;

/// <summary>Work that is done again and again. A round that fails is logged, and never ends the server.</summary>
internal abstract class Loop(ServerClock clock, ILogger logger, ServerMetrics metrics) : BackgroundService
{
    protected abstract Duration Pause { get; }

    protected abstract Task Round(CancellationToken cancellation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await Round(stoppingToken);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                metrics.Faults.Add(1);
                logger.Failed(
                    GetType().Name, fault.Message, fault is InputException or HttpRequestException or IOException ? null : fault);
            }

            await clock.Wait(Pause, stoppingToken);
        }
    }
}
