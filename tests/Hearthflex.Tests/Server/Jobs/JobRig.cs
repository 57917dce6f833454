using System.Collections.Concurrent;
using System.Text.Json;
using Hearthflex.Server;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Jobs;

/// <summary>A server on a store that outlasts it, whose nodes are workers in this process.</summary>
internal sealed class JobRig : INodes, IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, PartWorker> _workers = [];
    private readonly WebApplication _app;

    public JobRig(Store store, int nodes = 3, ServerClock? clock = null, Action<IServiceCollection>? more = null)
    {
        Up = [.. Enumerable.Range(0, nodes).Select(node => $"n{node}")];
        _app = HearthflexServer.Build(
            store, new ServerOptions { Urls = "http://127.0.0.1:0", Logs = false, Clock = clock ?? new() }, services =>
            {
                services.AddSingleton<INodes>(this);
                more?.Invoke(services);
            });
    }

    public string Self => "n0";

    public IReadOnlyList<string> Up { get; set; }

    public bool Leads { get; set; } = true;

    /// <summary>Gets the node, the part and the work itself, which it may leave undone.</summary>
    public Action<string, int, Action> Around { get; set; } = (_, _, work) => work();

    /// <summary>The calls that came to their end.</summary>
    public ConcurrentQueue<(string Node, int Part)> Calls { get; } = [];

    public JobQueue Queue => Get<JobQueue>();

    public Uri Address => new(_app.Urls.Single());

    public T Get<T>()
        where T : notnull => _app.Services.GetRequiredService<T>();

    public Task Start() => _app.StartAsync(TestContext.Current.CancellationToken);

    public Task RunPart(string node, string job, int part, CancellationToken cancellation) => Task.Run(
        () =>
        {
            var worker = _workers.GetOrAdd(node, _ => ActivatorUtilities.CreateInstance<PartWorker>(_app.Services));
            Around(node, part, () => worker.Run(job, part, cancellation));
            Calls.Enqueue((node, part));
        },
        cancellation);

    public void Tell(News news)
    {
    }

    public void Tell(Stop stop)
    {
    }

    public async Task<JobView> Ended(JobView job)
    {
        await Soon.Until(() => (job = Queue.Find(job.Id)).State is JobState.Done or JobState.Failed);
        return job;
    }

    /// <summary>The result of a job that must succeed.</summary>
    public async Task<string> Result(JobView job)
    {
        job = await Ended(job);
        Assert.Null(job.Error);
        return ((JsonElement)job.Result!).GetRawText();
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(CancellationToken.None);
        await _app.DisposeAsync();
    }
}
