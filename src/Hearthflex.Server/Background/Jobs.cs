using System.Collections.Concurrent;
using System.Threading.Channels;
using Hearthflex.Server.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Background;

internal enum JobState
{
    Queued,
    Running,
    Done,
    Failed,
}

/// <param name="Progress">From 0 to 1.</param>
internal sealed record JobView(
    string Id, string Kind, JobState State, double Progress, DateTimeOffset Created, string? Error = null, object? Result = null)
{
    /// <summary>Null until the job is done.</summary>
    public T? ResultAs<T>()
        where T : class => Result as T;
}

/// <summary>
/// Runs long work one piece at a time. Jobs live in memory: all they store is stored whole or not at all, so after a restart they
/// are asked for again.
/// </summary>
internal sealed class Jobs(IClock clock, ILogger<Jobs> logger, ServerMetrics metrics, IHostApplicationLifetime lifetime)
    : BackgroundService
{
    private const int MostWaiting = 50, MostKept = 1000;

    private readonly ConcurrentDictionary<string, JobView> _jobs = [];
    private readonly Channel<Func<Task>> _queue = Channel.CreateBounded<Func<Task>>(MostWaiting);

    public List<JobView> All() => [.. _jobs.Values.OrderBy(job => job.Created).Select(job => job with { Result = null })];

    /// <summary>The newest job of the kind, in that state if one is given.</summary>
    public JobView? Latest(string kind, JobState? state = null) =>
        _jobs.Values.Where(job => job.Kind == kind && (state is null || job.State == state)).MaxBy(job => job.Created);

    public JobView Find(string id) =>
        _jobs.GetValueOrDefault(id) ?? throw new NotFoundException("There is no such job. Jobs do not outlast a restart: ask again.");

    public Accepted<JobView> Queue(string kind, Func<Action<double>, CancellationToken, object> work)
    {
        var id = Add(kind);
        void Progress(double share) => _jobs[id] = _jobs[id] with { Progress = share };
        if (!_queue.Writer.TryWrite(() => Run(id, cancellation => Task.Run(() => work(Progress, cancellation), cancellation))))
        {
            _jobs.TryRemove(id, out _);
            throw new BadHttpRequestException(
                $"{MostWaiting} jobs are waiting already. Try again when some are done.", StatusCodes.Status429TooManyRequests);
        }

        return Answer(id);
    }

    /// <summary>For work that mostly waits, and so need not queue.</summary>
    public Accepted<JobView> Watch(string kind, Func<CancellationToken, Task<object>> work)
    {
        var id = Add(kind);
        _ = Run(id, work);
        return Answer(id);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var job in _queue.Reader.ReadAllAsync(stoppingToken))
        {
            await job();
        }
    }

    private Accepted<JobView> Answer(string id) => TypedResults.Accepted($"/api/v1/jobs/{id}", _jobs[id]);

    private string Add(string kind)
    {
        foreach (var old in _jobs.Values.Where(job => job.State >= JobState.Done).OrderByDescending(job => job.Created).Skip(MostKept))
        {
            _jobs.TryRemove(old.Id, out _);
        }

        var id = $"{Guid.NewGuid():N}";
        _jobs[id] = new JobView(id, kind, JobState.Queued, 0, clock.GetCurrentInstant().View());
        return id;
    }

    private async Task Run(string id, Func<CancellationToken, Task<object>> work)
    {
        try
        {
            _jobs[id] = _jobs[id] with { State = JobState.Running };
            var result = await work(lifetime.ApplicationStopping);
            _jobs[id] = _jobs[id] with { State = JobState.Done, Progress = 1, Result = result };
        }
        catch (Exception fault)
        {
            _jobs[id] = _jobs[id] with { State = JobState.Failed, Error = Problems.Explain(fault).Detail };
            metrics.Faults.Add(1);
            logger.Failed(_jobs[id].Kind, fault.Message, fault is InputException or OperationCanceledException ? null : fault);
        }
    }
}
