using System.Diagnostics.Metrics;

namespace Hearthflex.Server.Hosting;

internal sealed class ServerMetrics(IMeterFactory meters)
{
    public const string Name = "Hearthflex";

    public Counter<long> Readings { get; } = meters.Create(Name)
        .CreateCounter<long>("hearthflex.readings", description: "Readings and samples imported");

    public Counter<long> LostOrders { get; } = meters.Create(Name)
        .CreateCounter<long>("hearthflex.orders.lost", description: "Orders skipped or failed");

    public Gauge<int> RunningOrders { get; } = meters.Create(Name)
        .CreateGauge<int>("hearthflex.orders.running", description: "Homes under a command now");

    public Gauge<int> UnconfirmedReleases { get; } = meters.Create(Name)
        .CreateGauge<int>("hearthflex.releases.unconfirmed", description: "Devices that should be off and have not said so");

    public Gauge<int> OwnedShards { get; } = meters.Create(Name)
        .CreateGauge<int>("hearthflex.shards.owned", description: "Shards that this server dispatches for");

    public Counter<long> Faults { get; } = meters.Create(Name)
        .CreateCounter<long>("hearthflex.faults", description: "Failures of background work");

    /// <summary>A counter that first appears at 1 has not risen, as Prometheus sees it.</summary>
    public void StartAtZero()
    {
        LostOrders.Add(0);
        Faults.Add(0);
        Readings.Add(0, new KeyValuePair<string, object?>("kind", "Meter"));
    }
}
