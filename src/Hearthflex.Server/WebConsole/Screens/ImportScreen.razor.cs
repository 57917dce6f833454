using Hearthflex.Server.Access;
using Hearthflex.Server.Api;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Takes a file, or starts a fit.</summary>
public partial class ImportScreen
{
    internal static void Map(RouteGroupBuilder pages)
    {
        var mostBytes = ((IEndpointRouteBuilder)pages).ServiceProvider.GetRequiredService<ServerOptions>().MostUploadBytes;
        pages.MapGet("/import", Start).Needs(Role.Viewer);
        pages.MapPost("/import", Receive).Needs(Role.Operator).WithMetadata(new SizeLimit(mostBytes));
        pages.MapPost("/import/identify", StartIdentifying).Needs(Role.Operator);
        pages.MapPost("/import/thermal-fit", StartThermalFit).Needs(Role.Operator);
    }

    private static IResult Start(Visit visit, Store store, Uploads uploads, JobQueue jobs)
    {
        var busy = jobs.All().Find(job => job.Kind is ImportJobs.Kind or IdentifyJobs.Kind or ThermalJobs.Kind
            && JobParts.IsBusy(job));
        return visit.Page("Import", Of(visit, store.Contents(), store.Settings.Zone, uploads.Of(visit.Key.Id), busy));
    }

    private static async Task<IResult> Receive(Visit visit, HttpRequest request, Uploads uploads) => Results.Redirect(
        $"/import/files/{await uploads.Add(visit.Key.Id, request.Form.Files["file"], request.HttpContext.RequestAborted)}");

    private static IResult StartIdentifying(JobQueue jobs) =>
        ImportJobScreen.GoTo(jobs.Add(IdentifyJobs.Kind, new IdentifyRequest()).Id);

    private static IResult StartThermalFit(JobQueue jobs) =>
        ImportJobScreen.GoTo(jobs.Add(ThermalJobs.Kind, new ThermalRequest()).Id);
}
