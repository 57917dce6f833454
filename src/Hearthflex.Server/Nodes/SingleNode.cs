namespace Hearthflex.Server.Nodes;

/// <summary>A server that has its store to itself.</summary>
internal sealed class SingleNode(IServiceProvider services) : INodes
{
    public string Self { get; } = $"{Guid.NewGuid():N}";

    public IReadOnlyList<string> Up => [Self];

    public bool Leads => true;

    public Task RunPart(string node, string job, int part, CancellationToken cancellation) =>
        Task.Run(() => services.GetRequiredService<IPartWorker>().Run(job, part, cancellation), cancellation);

    public void Tell(News news)
    {
    }

    public void Tell(Stop stop)
    {
    }
}
