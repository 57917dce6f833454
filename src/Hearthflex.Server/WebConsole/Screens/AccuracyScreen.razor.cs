using Hearthflex.Server.Access;
using Hearthflex.Server.Jobs;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Past plans' forecasts and promises, beside what was delivered.</summary>
public partial class AccuracyScreen
{
    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/accuracy", Show).Needs(Role.Viewer);
        pages.MapPost("/accuracy/backtest", StartBacktest).Needs(Role.Operator);
    }

    private static async Task<IResult> Show(Visit visit, Store store, SlowWork slow, JobQueue jobs)
    {
        var record = await slow.Get("accuracy", store.VerifiedVersion(), () => TrackRecord.Of(store));
        var backtest = jobs.Latest(BacktestJobs.Kind);
        var isSettled = record.IsCurrent && !JobParts.IsBusy(backtest);
        return visit.Page(
            "Accuracy", Body(record.Value, visit.Zone, Backtest(visit, backtest)), refreshSeconds: isSettled ? 0 : 1);
    }

    private static IResult StartBacktest(JobQueue jobs)
    {
        jobs.Add(BacktestJobs.Kind, new { });
        return Results.Redirect("/accuracy");
    }
}
