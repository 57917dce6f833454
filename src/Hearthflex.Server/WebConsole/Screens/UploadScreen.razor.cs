using Hearthflex.Server.Access;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Shows how an uploaded file is understood, to be corrected, confirmed or discarded.</summary>
public partial class UploadScreen
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/import/files/{id}", Check).Needs(Role.Operator);
        pages.MapPost("/import/files/{id}/confirm", Confirm).Needs(Role.Operator);
        pages.MapPost("/import/files/{id}/discard", Discard).Needs(Role.Operator);
    }

    private static async Task<IResult> Check(string id, Visit visit, Store store, Uploads uploads)
    {
        var upload = uploads.Copy(uploads.Find(id, visit.Key.Id));
        var choices = ImportChoices.Read(visit.Fields.Text, upload);
        var reading = upload.Preview(
            choices, (path, cancellation) => Import.DryRun(store, choices.Kind, [path], choices.Options(), null, cancellation));
        await Task.WhenAny(reading, Task.Delay(Patience));
        var preview = reading.IsCompleted ? await reading : new Preview(null, null);
        return visit.Page(
            $"Import {upload.Name}", Of(visit, id, upload, choices, preview, store.Settings.Zone),
            refreshSeconds: preview is { Result: null, Refusal: null } ? 1 : 0);
    }

    private static IResult Confirm(string id, Visit visit, Uploads uploads, ImportJobs jobs)
    {
        var upload = uploads.Find(id, visit.Key.Id);
        return ImportJobScreen.GoTo(jobs.Queue(upload, ImportChoices.Read(visit.Fields.Text, uploads.Copy(upload))));
    }

    private static IResult Discard(string id, Visit visit, Uploads uploads)
    {
        if (uploads.Find(id, visit.Key.Id) is { IsImporting: true, LastJob: var job })
        {
            return ImportJobScreen.GoTo(job);
        }

        uploads.Remove(id);
        return Results.Redirect("/import");
    }
}
