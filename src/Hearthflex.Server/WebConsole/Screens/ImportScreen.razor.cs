using Hearthflex.Server.Access;
using Hearthflex.Server.Api;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Upload a file, see how it is understood, confirm it, and watch what follows.</summary>
public partial class ImportScreen
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    internal static void Map(RouteGroupBuilder pages)
    {
        var mostBytes = ((IEndpointRouteBuilder)pages).ServiceProvider.GetRequiredService<ServerOptions>().MostUploadBytes;
        pages.MapGet("/import", Start).Needs(Role.Viewer);
        pages.MapPost("/import", Receive).Needs(Role.Operator).WithMetadata(new SizeLimit(mostBytes));
        pages.MapGet("/import/files/{id}", Check).Needs(Role.Operator);
        pages.MapPost("/import/files/{id}/confirm", Confirm).Needs(Role.Operator);
        pages.MapPost("/import/files/{id}/discard", Discard).Needs(Role.Operator);
        pages.MapPost("/import/identify", (JobQueue jobs) => ToJob(jobs.Add(IdentifyJobs.Kind, new IdentifyRequest()).Id))
            .Needs(Role.Operator);
        pages.MapPost("/import/thermal-fit", (JobQueue jobs) => ToJob(jobs.Add(ThermalJobs.Kind, new ThermalRequest()).Id))
            .Needs(Role.Operator);
        pages.MapGet("/import/jobs/{id}", Watch).Needs(Role.Viewer);
    }

    private static IResult Start(Visit visit, Store store, Uploads uploads, JobQueue jobs)
    {
        var busy = jobs.All().Find(job => job.Kind is ImportJobs.Kind or IdentifyJobs.Kind or ThermalJobs.Kind
            && JobParts.IsBusy(job));
        return visit.Page("Import", StartPage(visit, store.Contents(), store.Settings.Zone, uploads.Of(visit.Key.Id), busy));
    }

    private static async Task<IResult> Receive(Visit visit, HttpRequest request, Uploads uploads) => Results.Redirect(
        $"/import/files/{await uploads.Add(visit.Key.Id, request.Form.Files["file"], request.HttpContext.RequestAborted)}");

    private static async Task<IResult> Check(string id, Visit visit, Store store, Uploads uploads)
    {
        var upload = uploads.Copy(uploads.Find(id, visit.Key.Id));
        var choices = ImportChoices.Read(visit.Fields.Text, upload);
        var reading = upload.Preview(
            choices, (path, cancellation) => Import.DryRun(store, choices.Kind, [path], choices.Options(), null, cancellation));
        await Task.WhenAny(reading, Task.Delay(Patience));
        var preview = reading.IsCompleted ? await reading : new Preview(null, null);
        return visit.Page(
            $"Import {upload.Name}", CheckPage(visit, id, upload, choices, preview, store.Settings.Zone),
            refreshSeconds: preview is { Result: null, Refusal: null } ? 1 : 0);
    }

    private static IResult Confirm(string id, Visit visit, Uploads uploads, ImportJobs jobs)
    {
        var upload = uploads.Find(id, visit.Key.Id);
        return ToJob(jobs.Queue(upload, ImportChoices.Read(visit.Fields.Text, uploads.Copy(upload))));
    }

    private static IResult Discard(string id, Visit visit, Uploads uploads)
    {
        if (uploads.Find(id, visit.Key.Id) is { IsImporting: true, LastJob: var job })
        {
            return ToJob(job);
        }

        uploads.Remove(id);
        return Results.Redirect("/import");
    }

    private static IResult Watch(string id, Visit visit, Store store, JobQueue jobs)
    {
        var job = jobs.Find(id);
        var (import, fit) = job.Kind switch
        {
            ImportJobs.Kind => (job, job.ResultAs<Imported>(ImportJobs.Kind)?.NextJob is { } next ? jobs.Find(next) : null),
            IdentifyJobs.Kind or ThermalJobs.Kind => ((JobView?)null, job),
            _ => throw new NotFoundException("This job is no import and no fit."),
        };
        var isBusy = JobParts.IsBusy(import) || JobParts.IsBusy(fit);
        return visit.Page("Import", JobPage(import, fit, isBusy ? null : store.Contents()), refreshSeconds: isBusy ? 1 : 0);
    }

    private static IResult ToJob(string id) => Results.Redirect($"/import/jobs/{id}");
}
