using Hearthflex.Server.Access;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using NodaTime.Text;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class EventsScreen
{
    private const int PageSize = 25;

    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/events", Show).Needs(Role.Viewer);
        pages.MapPost("/setpoint-event", MoveSetpoints).Needs(Role.Operator);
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

    private static IResult MoveSetpoints(Visit visit, Store store, CancellationToken cancellation)
    {
        var from = LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm").Parse(visit.Fields.Text("from") ?? "");
        if (!from.Success)
        {
            throw new InputException("The start is not a date and time. Give one such as 2025-02-17T17:00.");
        }

        var body = new SetpointBody(
            $"{from.Value.InZoneLeniently(visit.Zone).ToInstant()}", visit.Fields.Number("minutes", "Length") ?? 0,
            visit.Fields.Number("change", "Change") ?? 0, visit.Fields.Number("temperature", "The temperature"),
            Group: visit.Fields.Text("group"));
        return Results.Redirect(Links.Event(body.Parse().Run(store, cancellation).Event.Id));
    }

    // It takes no Visit, which would need the store to answer first.
    private static IResult ReleaseAll(Stops stops, HttpRequest request)
    {
        stops.Apply(StopKind.ReleaseAll);
        var id = request.HasFormContentType ? request.Form["event"].ToString() : "";
        return Results.Redirect(id == "" ? "/events" : Links.Event(id));
    }
}
