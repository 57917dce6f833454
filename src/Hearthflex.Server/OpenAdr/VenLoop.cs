using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.OpenAdr;

internal sealed class VenLoop(
    Store store, VenOptions options, INodes nodes, ServerClock clock, ILogger<VenLoop> logger, ServerMetrics metrics)
    : Loop(clock, logger, metrics)
{
    private readonly Ven _ven = new(store, options, clock, logger);

    protected override Duration Pause => Duration.FromSeconds(30);

    /// <summary>Has the server follow a VTN, if there is one.</summary>
    public static IServiceCollection Add(IServiceCollection services, VenOptions? options) =>
        options is null ? services : services.AddSingleton(options).AddRunning<VenLoop>();

    public override void Dispose()
    {
        _ven.Dispose();
        base.Dispose();
    }

    protected override Task Round(CancellationToken cancellation) => nodes.Leads ? _ven.Poll(cancellation) : Task.CompletedTask;
}
