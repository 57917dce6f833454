using Hearthflex.Server.Access;
using Hearthflex.Storage;
using Hearthflex.Workflows.Overview;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class HomeScreen
{
    internal static void Map(RouteGroupBuilder pages) => pages.MapGet("/home", Show).Needs(Role.Viewer);

    private static async Task<IResult> Show(Visit visit, Store store, Rosters rosters, SlowWork slow, HttpContext context)
    {
        var id = context.Request.Query["id"].ToString();
        var home = store.Homes.Find(id) ?? throw new NotFoundException($"There is no home '{id}'. Search for it under Homes.");
        var from = visit.Fields.Time("from", "The first day");
        var now = visit.Now;
        var roster = await rosters.Get();
        var study = roster.Value is { } all
            ? await slow.Get((id, from), all, () => HomeStudy.Of(store, all, home, now, from))
            : default;
        var page = Of(
            visit, home, roster.Value?.Find(id), study.Value, store.Problems.Of(id), store.Orders.OfHome(id, NodaConstants.UnixEpoch),
            store.Events.Headings().ToDictionary(heading => heading.Id), DeviceFaults.Of(home, store.Homes.Sharing(home)));
        return visit.Page($"Home {id}", page, roster.IsCurrent && study.IsCurrent ? 0 : 1);
    }
}
