namespace Hearthflex.Storage;

internal enum JobState
{
    Queued,
    Running,
    Done,
    Failed,
}

/// <param name="Parts">Null until it is cut.</param>
/// <param name="Revision">Another whenever an erasure has made what was worked out so far unfit to keep.</param>
internal sealed record StoredJob(
    string Id, string Kind, string Request, Instant Created, JobState State =
        JobState.Queued, int? Parts = null, double Progress = 0,
    long Revision = 0, string? Error = null)
{
    public bool IsFinished => State is JobState.Done or JobState.Failed;
}

/// <param name="Place">In the order in which the job's homes were asked for.</param>
/// <param name="Given">What the request says of the home, if anything.</param>
internal sealed record JobHome(int Place, int Part, string Home, string? Given);

internal sealed record JobPart(string Job, int Number, long Revision, IReadOnlyList<JobHome> Homes);

/// <param name="Total">What the part's homes come to together. It names none of them.</param>
/// <param name="Found">What was found for each of them, in their order; empty where the total is all.</param>
internal sealed record PartResult(string Total, IReadOnlyList<string?> Found);
