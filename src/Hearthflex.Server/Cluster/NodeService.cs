using System.Text.Json;
using Hearthflex.Server.Nodes;
using Orleans.Services;

namespace Hearthflex.Server.Cluster;

/// <summary>What nodes ask of each other. The aliases name it on the wire, so that nodes of two releases still agree.</summary>
[Alias("node")]
internal interface INodeService : IGrainService
{
    [Alias("run-part"), ResponseTimeout("01:00:00")]
    Task RunPart(string job, int part, CancellationToken cancellation);

    [Alias("hear")]
    Task Hear(int news);

    [Alias("hear-stop")]
    Task HearStop(string json);
}

/// <summary>Each node has one.</summary>
internal sealed class NodeService(GrainId id, Silo silo, ILoggerFactory loggers, IServiceProvider services)
    : GrainService(id, silo, loggers), INodeService
{
    public async Task RunPart(string job, int part, CancellationToken cancellation)
    {
        var stopping = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopping);
        try
        {
            // On a thread of its own, so that the node still answers probes.
            await Task.Factory.StartNew(
                () => services.GetRequiredService<IPartWorker>().Run(job, part, either.Token),
                either.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (Exception fault)
        {
            // Orleans carries only the framework's own exceptions.
            throw new InvalidOperationException(fault.Message);
        }
    }

    public Task Hear(int news) => Task.Run(() => services.GetRequiredService<Notifications>().Hear((News)news));

    public Task HearStop(string json) =>
        Task.Run(() => services.GetRequiredService<Notifications>().Hear(JsonSerializer.Deserialize<Stop>(json)!));
}
