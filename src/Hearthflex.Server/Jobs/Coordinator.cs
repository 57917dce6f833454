using System.Diagnostics;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <summary>
/// While this node leads, takes the oldest job through its steps. All it knows comes from the store, so another may take over
/// at any time.
/// </summary>
internal sealed class Coordinator(
    Store store, JobQueue queue, INodes nodes, IEnumerable<IJobKind> kinds, PartWorker worker, ILogger<Coordinator> logger,
    ServerMetrics metrics) : BackgroundService
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250), Rest = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Parts that a node has at once: a second fills the gaps, and small parts alone would leave many cores idle.
    /// </summary>
    private static readonly int Lanes = Math.Max(2, Environment.ProcessorCount / 2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                worker.Tidy();
                await (nodes.Leads && queue.Waiting() is [var job, ..] ? Step(job, stoppingToken) : Idle(stoppingToken));
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                Report("Running jobs", fault);
                await Task.Delay(Rest, stoppingToken);
            }
        }
    }

    private async Task Idle(CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Poll);
        Task added = queue.Added.ReadAsync(patience.Token).AsTask();
        await added.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task Step(StoredJob job, CancellationToken cancellation)
    {
        if (job.State == JobState.Queued)
        {
            store.Jobs.Advance(job.Id, 0);
        }

        if (job.Parts is null)
        {
            Attempt(job, kind => store.Jobs.Cut(job.Id, kind.Cut(job)));
        }
        else if (store.Jobs.PartsLeft(job.Id) is { Count: > 0 } left)
        {
            await HandOut(job, new Queue<int>(left), cancellation);
        }
        else
        {
            Attempt(job, kind =>
            {
                var merged = kind.Merge(job);
                if (store.Jobs.Finish(job, JobJson.Write(merged.Result), merged.Keep))
                {
                    merged.Announce?.Invoke();
                }
            });
        }
    }

    private void Attempt(StoredJob job, Action<IJobKind> step)
    {
        try
        {
            step(kinds.Single(kind => kind.Name == job.Kind));
        }
        catch (Exception fault) when (!JobQueue.IsOutage(fault))
        {
            queue.Fail(job, fault);
        }
    }

    private async Task HandOut(StoredJob job, Queue<int> waiting, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var calls = new List<Call>();
        var failedAt = new Dictionary<string, long>();
        var noting = Task.CompletedTask;
        try
        {
            while (nodes.Leads && waiting.Count + calls.Count > 0)
            {
                var rested = nodes.Up
                    .Where(node => !failedAt.TryGetValue(node, out var at) || Stopwatch.GetElapsedTime(at) > Rest).ToList();
                int Load(string node) => calls.Count(call => call.Node == node);
                while (rested.MinBy(Load) is { } node && Load(node) < Lanes && waiting.TryDequeue(out var part))
                {
                    calls.Add(new Call(node, part, Run(node, job, part, stop.Token)));
                }

                if (noting.IsCompleted && job.Parts > 1)
                {
                    var share = 1 - (double)(waiting.Count + calls.Count) / job.Parts.Value;
                    noting = Task.Run(() => store.Jobs.Advance(job.Id, share), cancellation);
                }

                await Task.WhenAny([.. calls.Select(call => call.IsDone), Task.Delay(Poll, cancellation)]);
                cancellation.ThrowIfCancellationRequested();

                // A node that is gone is not waited for. Should it finish after all, that does no harm.
                foreach (var call in calls.FindAll(call => call.IsDone.IsCompleted || !nodes.Up.Contains(call.Node)))
                {
                    calls.Remove(call);
                    if (!call.IsDone.IsCompleted || !await call.IsDone)
                    {
                        waiting.Enqueue(call.Part);
                        failedAt[call.Node] = Stopwatch.GetTimestamp();
                    }
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll([noting, .. calls.Select(call => call.IsDone)])
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<bool> Run(string node, StoredJob job, int part, CancellationToken cancellation)
    {
        try
        {
            await nodes.RunPart(node, job.Id, part, cancellation);
            return true;
        }
        catch (Exception fault)
        {
            if (!cancellation.IsCancellationRequested)
            {
                Report($"Part {part} of {job.Kind} on {node}", fault);
            }

            return false;
        }
    }

    private void Report(string work, Exception fault)
    {
        metrics.Faults.Add(1);
        logger.Failed(work, fault.Message, JobQueue.IsOutage(fault) ? null : fault);
    }

    private sealed record Call(string Node, int Part, Task<bool> IsDone);
}
