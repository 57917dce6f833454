using Hearthflex.Server.Access;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class EventsScreen
{
    private const int PageSize = 25;

    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/events", Show).Needs(Role.Viewer);
        pages.MapPost("/release-all", ReleaseAll).Needs(Role.Operator).DisableRateLimiting();
    }

    private static IResult Show(Visit visit, Store store)
    {
        var all = store.Events.Headings();
        all.Reverse();
        var paging = Paging.Of(visit.Fields, all.Count, PageSize);
        var rows = all.Skip(paging.Skip).Take(PageSize)
            .Select(heading => (heading, PlanRecord.Parse(store.Events.PlanJson(heading.Id))));
        return visit.Page("Events", Of(visit, [.. rows], paging, store.Orders.IsHalted), refreshSeconds: 10);
    }

    // It takes no Visit, which would need the store to answer first.
    private static IResult ReleaseAll(Stops stops, HttpRequest request)
    {
        stops.Apply(StopKind.ReleaseAll);
        var id = request.HasFormContentType ? request.Form["event"].ToString() : "";
        return Results.Redirect(id == "" ? "/events" : Links.Event(id));
    }
}
