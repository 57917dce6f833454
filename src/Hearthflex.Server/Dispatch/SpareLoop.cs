using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Dispatch;

/// <summary>
/// Finds spares for the homes that the dispatcher lost. Planning takes time, so it has no part in the dispatcher's ticks.
/// </summary>
internal sealed class SpareLoop(
    Store store, DispatchLoop dispatch, IDevices devices, ServerClock clock, ILogger<SpareLoop> logger, ServerMetrics metrics)
    : Loop(clock, logger, metrics)
{
    private readonly ServerClock _clock = clock;

    protected override Duration Pause => Duration.FromSeconds(30);

    protected override Task Round(CancellationToken cancellation) => Task.Run(
        () =>
        {
            // Without a broker the spares would fail too, and use up their own limits.
            foreach (var lost in dispatch.TakeLost().Where(order => !order.IsTest && devices.IsConnected).GroupBy(order => order.Event))
            {
                Spares.Add(store, lost.Key, [.. lost], (home, command) => devices.Refusal(home, command) is null,
                    _clock.GetCurrentInstant());
            }
        },
        cancellation);
}
