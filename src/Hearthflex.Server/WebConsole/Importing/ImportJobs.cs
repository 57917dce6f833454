using Hearthflex.Server.Background;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.WebConsole.Importing;

/// <param name="NextJob">The fitting that the new data led to, if any.</param>
internal sealed record Imported(string File, DataKind Kind, string Summary, IReadOnlyList<Problem> Warnings, string? NextJob);

/// <summary>
/// Imports a confirmed upload as a job, whose result is <see cref="Imported"/>. If it fails, the file waits on.
/// </summary>
internal sealed class ImportJobs(Store store, JobQueue jobs, Intake intake, Uploads uploads, Notifications notifications) : IJobKind
{
    public const string Kind = "import";

    public string Name => Kind;

    /// <returns>The job's id, which a second click gets as well.</returns>
    public string Queue(StoredUpload upload, ImportChoices choices)
    {
        // Choices that cannot be read are refused now, and not in the job.
        _ = choices.Options();
        var id = upload.IsImporting ? upload.LastJob : null;
        store.Jobs.Together(() =>
        {
            // This holds the upload's row until the job is there, so that a second click finds it.
            if (id is null && store.Uploads.GiveTo(upload, upload.LastJob))
            {
                id = jobs.Add(Kind, new Request(upload.Id, choices), job => store.Uploads.GiveTo(upload, job)).Id;
            }
        });
        return id ?? uploads.Find(upload.Id, upload.Who).LastJob;
    }

    public PartWork Prepare(StoredJob job) => (part, progress, cancellation) =>
    {
        var (id, choices) = JobJson.Read<Request>(job.Request);
        var file = uploads.Copy(store.Uploads.Find(id) ?? throw Uploads.Gone());
        var result = new PartResult("", []);

        // The part is marked in the import's own transaction, or a late second import could undo newer corrections.
        store.Transaction(() =>
        {
            if (store.Jobs.PartToDo(job.Id, part.Number) is not null)
            {
                _ = store.Uploads.Find(id) ?? throw Uploads.Gone();
                result = new PartResult(JobJson.Write(Run(file, choices, progress, cancellation)), []);
                store.Jobs.Save(part, result);
                store.Uploads.Remove(id);
            }
        });
        uploads.RemoveCopy(id);
        return result;
    };

    // The import has told of its data already, but before they were committed.
    public Merged Merge(StoredJob job) => new(JobJson.Read<Imported>(store.Jobs.Totals(job.Id).Single()), Announce: () =>
    {
        notifications.Announce(News.HomesChanged);
        notifications.Announce(News.DataImported);
    });

    private Imported Run(Upload file, ImportChoices choices, Action<double> progress, CancellationToken cancellation)
    {
        var result = file.Read(path => intake.Import(choices.Kind, path, choices.Options(), progress, cancellation));
        var warnings = result.Warnings.Select(file.Named);
        return new Imported(file.Name, choices.Kind, ImportWords.Amount(choices.Kind, result), [.. warnings], Fit(choices.Kind));
    }

    private string? Fit(DataKind kind)
    {
        try
        {
            return kind switch
            {
                DataKind.Thermostat => jobs.Add(ThermalJobs.Kind, new ThermalRequest()).Id,
                DataKind.Meter or DataKind.Weather when store.Contents().CanIdentify =>
                    jobs.Add(IdentifyJobs.Kind, new IdentifyRequest()).Id,
                _ => null,
            };
        }
        catch (BadHttpRequestException)
        {
            // The queue is full. The file is stored all the same, and must not be reported as failed.
            return null;
        }
    }

    private sealed record Request(string Upload, ImportChoices Choices);
}
