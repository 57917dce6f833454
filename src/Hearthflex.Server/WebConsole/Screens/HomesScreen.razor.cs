using Hearthflex.Series;
using Hearthflex.Server.Access;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Hearthflex.Workflows.Overview;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class HomesScreen
{
    private const int PageSize = 25;

    internal static void Map(RouteGroupBuilder pages) => pages.MapGet("/homes", Show).Needs(Role.Viewer);

    private static async Task<IResult> Show(Visit visit, Store store, Rosters rosters)
    {
        var fields = visit.Fields;
        var query = new Query(
            fields.Text("q"), fields.Text("show"),
            Enum.GetValues<HomeOrder>().FirstOrDefault(order => $"{order}" == fields.Text("by")),
            fields.Text("down") is not null);
        var flawed = Enum.GetValues<ProblemKind>().Where(kind => $"{kind}" == query.Show)
            .Select(store.Problems.HomesWith).FirstOrDefault();
        var search = new HomeSearch(
            query.Text, HomeFilter.All.FirstOrDefault(
                filter => filter.Key == query.Show), query.Order, query.IsDescending, flawed);
        var roster = await rosters.Get();
        var listing = roster.Value is { } all ? Find(all, search, fields) : null;
        return visit.Page("Homes", Of(visit, query, listing), roster.IsCurrent ? 0 : 1);
    }

    private static Listing Find(Roster roster, HomeSearch search, Fields fields)
    {
        var found = search.Matching(roster);
        var paging = Paging.Of(fields, found.Count, PageSize);
        return new Listing(roster.Entries.Count, paging, [.. search.InOrder(found).Skip(paging.Skip).Take(PageSize)]);
    }

    private sealed record Listing(int All, Paging Paging, List<RosterEntry> Page);

    private sealed record Query(string? Text, string? Show, HomeOrder Order, bool IsDescending)
    {
        public string Address(int page) => "/homes" + QueryString.Create(new Dictionary<string, string?>
        {
            ["q"] = Text,
            ["show"] = Show,
            ["by"] = $"{Order}",
            ["down"] = IsDescending ? "1" : null,
            ["page"] = $"{page}",
        }.Where(pair => pair.Value is not null));
    }
}
