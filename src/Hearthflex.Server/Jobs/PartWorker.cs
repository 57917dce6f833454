using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <inheritdoc cref="IPartWorker"/>
internal sealed class PartWorker(Store store, JobQueue queue, IEnumerable<IJobKind> kinds, ServerOptions options) : IPartWorker
{
    public const int MostFaults = 3;

    private const double NoticeableShare = 0.02;

    private readonly Lock _preparing = new();
    private volatile Prepared? _prepared;

    /// <exception cref="Exception">The part is not done, and should be tried again.</exception>
    public void Run(string job, int part, CancellationToken cancellation)
    {
        if (store.Jobs.Find(job) is not { IsFinished: false } stored || store.Jobs.PartToDo(job, part) is not { } todo)
        {
            return;
        }

        try
        {
            store.Jobs.Save(todo, Work(stored)(todo, stored.Parts == 1 ? share => Note(job, share) : _ => { }, cancellation));
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested && !JobQueue.IsOutage(fault))
        {
            // Another node has done the part meanwhile, or an erasure has changed it, so this fault says nothing of the job.
            if (store.Jobs.PartToDo(job, part)?.Revision != todo.Revision)
            {
                return;
            }

            var cause = fault is AggregateException { InnerException: { } inner } ? inner : fault;
            if (cause is not InputException && store.Jobs.CountFault(todo) < MostFaults)
            {
                throw;
            }

            queue.Fail(stored, cause);
        }
        finally
        {
            queue.Progress.TryRemove(job, out _);
        }
    }

    /// <summary>Frees what was loaded for a job, once that is finished.</summary>
    public void Tidy()
    {
        if (_prepared is { } prepared && store.Jobs.Find(prepared.Job) is not { IsFinished: false })
        {
            Interlocked.CompareExchange(ref _prepared, null, prepared);
        }
    }

    private PartWork Work(StoredJob job)
    {
        lock (_preparing)
        {
            var prepared = _prepared;
            if (prepared?.Job != job.Id)
            {
                _prepared = prepared = new Prepared(job.Id, kinds.Single(kind => kind.Name == job.Kind).Prepare(job));
            }

            return prepared.Work;
        }
    }

    private void Note(string job, double share)
    {
        if (share < queue.Progress.GetValueOrDefault(job) + NoticeableShare)
        {
            return;
        }

        queue.Progress[job] = share;
        if (options.IsClustered)
        {
            // On another thread, since this one may be in an import's transaction. If it fails, the other nodes only show less.
            _ = Task.Run(() => store.Jobs.Advance(job, share));
        }
    }

    private sealed record Prepared(string Job, PartWork Work);
}
