using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Http;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Jobs;

/// <summary>Adds jobs to the store and reads them, on any node.</summary>
internal sealed class JobQueue(Store store, IClock clock, ServerMetrics metrics, ILogger<JobQueue> logger)
{
    private const int MostWaiting = 50;

    private readonly Channel<bool> _added =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>How far this node is with jobs of one part. An import keeps SQLite from storing that.</summary>
    public ConcurrentDictionary<string, double> Progress { get; } = [];

    /// <summary>Has an item when a job was added through this node.</summary>
    public ChannelReader<bool> Added => _added.Reader;

    public static Accepted<JobView> Answer(JobView job) => TypedResults.Accepted($"/api/v1/jobs/{job.Id}", job);

    /// <summary>Whether trying again later may mend it.</summary>
    public static bool IsOutage(Exception fault) => Problems.Explain(fault).Status == StatusCodes.Status503ServiceUnavailable;

    /// <summary>The oldest first, without their results.</summary>
    public List<JobView> All() => store.Jobs.All().ConvertAll(View);

    /// <summary>The unfinished jobs that take turns, the oldest first.</summary>
    public List<StoredJob> Waiting() => store.Jobs.Unfinished().FindAll(job => job.Kind != EnrolmentJobs.Kind);

    /// <summary>The newest job of the kind, in that state if one is given.</summary>
    public JobView? Latest(string kind, JobState? state = null) =>
        store.Jobs.All().FindLast(job => job.Kind == kind && (state is null || job.State == state)) is { } found
            ? Whole(found)
            : null;

    public JobView Find(string id) => Whole(store.Jobs.Find(id) ?? throw new NotFoundException(
        $"There is no such job. Only the latest {JobStore.MostKept} are kept, and none that names an erased home: ask again."));

    /// <param name="alongside">Gets the job's id, and writes what is to be kept if and only if the job is.</param>
    public JobView Add(string kind, object request, Action<string>? alongside = null)
    {
        if (kind != EnrolmentJobs.Kind && Waiting().Count > MostWaiting)
        {
            throw new BadHttpRequestException(
                $"{MostWaiting} jobs are waiting already. Try again when some are done.", StatusCodes.Status429TooManyRequests);
        }

        var job = new StoredJob(
            $"{Guid.NewGuid():N}", kind, JobJson.Write(request), clock.GetCurrentInstant(),
            kind == EnrolmentJobs.Kind ? JobState.Running : JobState.Queued);
        store.Jobs.Together(() =>
        {
            store.Jobs.Add(job);
            alongside?.Invoke(job.Id);
        });
        _added.Writer.TryWrite(true);
        return View(job);
    }

    public JobView Cancel(string id)
    {
        if (store.Jobs.Find(id) is { } job)
        {
            store.Jobs.Fail(job, "The job was cancelled.");
        }

        return Find(id);
    }

    public void Fail(StoredJob job, Exception fault)
    {
        if (store.Jobs.Fail(job, ProblemJson.ToColumn(Problems.Explain(fault).Detail)))
        {
            metrics.Faults.Add(1);
            logger.Failed(job.Kind, fault.Message, fault is InputException ? null : fault);
        }
    }

    private JobView View(StoredJob job)
    {
        var failure = job.Error is null ? null : ProblemJson.FromColumn(job.Error);
        var error = failure is null ? null : ApiWording.Instance.Say(failure);
        var progress = Math.Max(job.Progress, Progress.GetValueOrDefault(job.Id));
        return new(job.Id, job.Kind, job.State, progress, job.Created.View(), error) { Failure = failure };
    }

    private JobView Whole(StoredJob job)
    {
        if (job.State != JobState.Done || store.Jobs.Result(job.Id) is not { } json)
        {
            return View(job);
        }

        var worded = ApiWording.Instance.SayWithin(JsonNode.Parse(json));
        return View(job) with { Result = JsonSerializer.SerializeToElement(worded), StoredResult = json };
    }
}
