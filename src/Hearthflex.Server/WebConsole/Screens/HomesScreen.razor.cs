using Hearthflex.Series;
using Hearthflex.Server.Access;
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
            fields.Text("down") is not null, (int)Math.Clamp(fields.Number("page", "The page") ?? 1, 1, 1e7));
        var flawed = Enum.GetValues<ProblemKind>().Where(kind => $"{kind}" == query.Show).Select(store.Problems.HomesWith).FirstOrDefault();
        var search = new HomeSearch(
            query.Text, HomeFilter.All.FirstOrDefault(filter => filter.Key == query.Show), query.Order, query.IsDescending, flawed);
        var roster = await rosters.Get();
        var listing = roster.Value is { } all ? Find(all, search, query) : null;
        return visit.Page("Homes", Of(visit, query, listing), roster.IsCurrent ? 0 : 1);
    }

    /// <summary>A page past the end gives the last.</summary>
    private static Listing Find(Roster roster, HomeSearch search, Query query)
    {
        var (found, page) = search.Run(roster, (query.Page - 1) * PageSize, PageSize);
        return page.Count == 0 && found > 0
            ? Find(roster, search, query with { Page = (found - 1) / PageSize + 1 })
            : new Listing(query, roster.Entries.Count, found, page);
    }

    private sealed record Listing(Query Query, int All, int Found, List<RosterEntry> Page);

    private sealed record Query(string? Text, string? Show, HomeOrder Order, bool IsDescending, int Page)
    {
        public string Address => "/homes" + QueryString.Create(new Dictionary<string, string?>
        {
            ["q"] = Text,
            ["show"] = Show,
            ["by"] = $"{Order}",
            ["down"] = IsDescending ? "1" : null,
            ["page"] = $"{Page}",
        }.Where(pair => pair.Value is not null));
    }
}
