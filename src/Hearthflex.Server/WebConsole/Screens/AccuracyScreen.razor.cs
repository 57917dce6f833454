using Hearthflex.Server.Access;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Past plans' forecasts and promises, beside what was delivered.</summary>
public partial class AccuracyScreen
{
    internal static void Map(RouteGroupBuilder pages) => pages.MapGet("/accuracy", Show).Needs(Role.Viewer);

    private static async Task<IResult> Show(Visit visit, Store store, SlowWork slow)
    {
        var record = await slow.Get("accuracy", store.VerifiedVersion(), () => TrackRecord.Of(store));
        return visit.Page("Accuracy", Body(record.Value, visit.Zone), refreshSeconds: record.IsCurrent ? 0 : 1);
    }
}
