using Hearthflex.Formats;
using Hearthflex.Server.Background;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.WebConsole.Importing;

/// <param name="NextJob">The fitting that the new data led to, if any.</param>
internal sealed record Imported(string File, DataKind Kind, string Summary, IReadOnlyList<string> Warnings, string? NextJob);

/// <summary>Imports a confirmed upload as a job, whose result is <see cref="Imported"/>.</summary>
internal sealed class ImportJobs(Store store, Jobs jobs, Intake intake, Uploads uploads, ModelJobs models)
{
    public const string Kind = "import";

    private readonly Lock _queuing = new();

    /// <returns>The job's id, which a second click gets as well.</returns>
    public string Queue(string id, string key, ImportChoices choices)
    {
        var (options, upload) = (choices.Options(), uploads.Find(id, key));
        lock (_queuing)
        {
            return upload.Job ??= jobs.Queue(
                Kind, (progress, cancellation) => Run(id, upload, choices.Kind, options, progress, cancellation)).Value!.Id;
        }
    }

    private Imported Run(
        string id, Upload upload, DataKind kind, ImportOptions options, Action<double> progress, CancellationToken cancellation)
    {
        try
        {
            var result = upload.Read(path => intake.Import(kind, path, options, progress, cancellation));
            uploads.Remove(id);
            var zone = store.Settings.Zone ?? DateTimeZone.Utc;
            var warnings = result.Warnings.Select(text => Parts.Messages.ForPage(upload.Named(text), zone));
            return new Imported(upload.Name, kind, ImportWords.Amount(kind, result), [.. warnings], Fit(kind));
        }
        catch
        {
            // The file waits on, to be corrected or tried again.
            lock (_queuing)
            {
                upload.Job = null;
            }

            throw;
        }
    }

    private string? Fit(DataKind kind)
    {
        try
        {
            return kind switch
            {
                DataKind.Thermostat => models.ThermalFit().Value!.Id,
                DataKind.Meter or DataKind.Weather when store.Contents().CanIdentify => models.Identification().Value!.Id,
                _ => null,
            };
        }
        catch (BadHttpRequestException)
        {
            // The queue is full. The file is stored all the same, and must not be reported as failed.
            return null;
        }
    }
}
