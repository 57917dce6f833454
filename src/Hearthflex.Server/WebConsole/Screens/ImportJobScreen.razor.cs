using Hearthflex.Server.Access;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Follows an import and the fit that comes after it.</summary>
public partial class ImportJobScreen
{
    internal static void Map(RouteGroupBuilder pages) => pages.MapGet("/import/jobs/{id}", Watch).Needs(Role.Viewer);

    internal static IResult GoTo(string id) => Results.Redirect($"/import/jobs/{id}");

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
        return visit.Page(
            "Import", Of(visit.Wording, import, fit, isBusy ? null : store.Contents()), refreshSeconds: isBusy ? 1 : 0);
    }
}
