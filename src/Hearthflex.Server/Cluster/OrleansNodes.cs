using System.Text.Json;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Orleans.Runtime.Services;

namespace Hearthflex.Server.Cluster;

/// <summary>The active members of the Orleans cluster.</summary>
internal sealed class OrleansNodes(
    IServiceProvider services, ILocalSiloDetails local, IClusterMembershipService membership, ILogger<OrleansNodes> logger)
    : GrainServiceClient<INodeService>(services), INodes
{
    public string Self { get; } = local.SiloAddress.ToParsableString();

    public IReadOnlyList<string> Up
    {
        get
        {
            List<string> up =
            [
                .. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
                    .Select(member => member.SiloAddress.ToParsableString()),
            ];
            return up.Contains(Self) ? up : [];
        }
    }

    /// <summary>The owner of the first shard does. That lease is in the store, so one leads whatever becomes of Redis.</summary>
    public bool Leads => ServiceProvider.GetRequiredService<DispatchLoop>().OwnedShards is [0, ..];

    private IServiceProvider ServiceProvider { get; } = services;

    public Task RunPart(string node, string job, int part, CancellationToken cancellation) =>
        On(node).RunPart(job, part, cancellation);

    public void Tell(News news) => TellOthers(node => node.Hear((int)news));

    public void Tell(Stop stop) => TellOthers(node => node.HearStop(JsonSerializer.Serialize(stop)));

    private void TellOthers(Func<INodeService, Task> tell)
    {
        foreach (var node in Up.Where(node => node != Self))
        {
            _ = Tell(node, tell);
        }
    }

    private async Task Tell(string node, Func<INodeService, Task> tell)
    {
        try
        {
            await tell(On(node));
        }
        catch (Exception fault)
        {
            logger.Failed($"Telling {node} of a change", fault.Message);
        }
    }

    private INodeService On(string node) => GetGrainService(SiloAddress.FromParsableString(node));
}
