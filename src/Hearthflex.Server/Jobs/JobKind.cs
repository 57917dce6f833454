using Hearthflex.Storage;

namespace Hearthflex.Server.Jobs;

/// <summary>Works out a part. It may be called for several parts of its job at once.</summary>
internal delegate PartResult PartWork(JobPart part, Action<double> progress, CancellationToken cancellation);

/// <param name="Keep">Writes what the job leaves in the store, in the transaction that finishes it.</param>
/// <param name="Announce">Called once that is done.</param>
internal sealed record Merged(object Result, Action? Keep = null, Action? Announce = null);

/// <summary>The steps of one kind of job. Each may run on another node, and more than once.</summary>
internal interface IJobKind
{
    string Name { get; }

    /// <summary>The homes of each part; none for a job that is done in one piece.</summary>
    IReadOnlyList<JobHome> Cut(StoredJob job) => [];

    /// <summary>Loads what all the job's parts share, once on each node.</summary>
    PartWork Prepare(StoredJob job);

    Merged Merge(StoredJob job);
}
