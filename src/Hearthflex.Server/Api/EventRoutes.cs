using Hearthflex.Planning;
using Hearthflex.Server.Access;
using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Http;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Operating;
using Hearthflex.Workflows.Verifying;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Api;

internal static class EventRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/forecast", Forecast).Needs(Role.Viewer).WithTags("Events")
            .WithSummary("What the homes can shed, and what rebound follows");
        api.MapPost("/release-all", ReleaseAll).Stops(hasBody: false).Needs(Role.Operator).DisableRateLimiting()
            .WithTags("Events")
            .WithSummary("Release every home now, and skip every approved command");

        var events = api.MapGroup("/events").WithTags("Events");
        events.MapGet("/", List).Needs(Role.Viewer).WithSummary("The events, by start");
        events.MapPost("/", Plan).Needs(Role.Operator).WithSummary("Plan an event. It is not sent until it is approved");
        events.MapPost("/from-offer", Activate).Needs(Role.Operator).WithSummary("Make an event of an offer");
        events.MapPost("/from-setpoint", MoveSetpoints).Needs(Role.Operator).WithSummary("Make an event of one setpoint change");
        events.MapGet("/{id}", Show).Needs(Role.Viewer).WithSummary("One event, with its forecast, progress and result");
        events.MapGet("/{id}/orders", Orders).Needs(Role.Viewer).WithSummary("Its commands, and what became of each");
        events.MapPost("/{id}/approve", Approve).Needs(Role.Operator).WithSummary("Have it sent");
        events.MapPost("/{id}/cancel", Cancel).Stops().Needs(Role.Operator).WithSummary("Cancel it, and release its homes");
        events.MapPost("/{id}/verify", (string id, string? baseline, Store store, CancellationToken cancellation) =>
                VerificationView.Of(
                    Verify.One(store, id, baseline is null ? null : BaselineKind.Parse(baseline), null, cancellation)))
            .Needs(Role.Operator).WithSummary("Measure what it delivered");
    }

    private static ForecastView Forecast(
        [AsParameters] EventQuery query, Store store, LoadedPortfolio loaded, WeatherFeed weather)
    {
        var (forecast, warnings) = loaded.Forecast(
            query.Parse(StoredCalibration.Obedience(store)), query.TemperatureC, query.Group);
        return ForecastView.Of(forecast, [.. warnings, .. weather.Warnings(query.TemperatureC)]);
    }

    private static Created<EventView> Plan(PlanBody body, Store store, WeatherFeed weather, CancellationToken cancellation) =>
        Created(body.Parse(StoredCalibration.Obedience(store)).Run(store, cancellation), weather.Warnings(body.TemperatureC));

    private static Created<EventView> Activate(
        ActivationBody body, Store store, WeatherFeed weather, CancellationToken cancellation) =>
        Created(body.Run(store, cancellation), weather.Warnings(body.Offers.TemperatureC));

    private static Created<EventView> MoveSetpoints(
        SetpointBody body, Store store, WeatherFeed weather, CancellationToken cancellation) =>
        Created(body.Parse().Run(store, cancellation), weather.Warnings(body.TemperatureC));

    private static Created<EventView> Created(EventDetails details, IEnumerable<Problem> warnings) => TypedResults.Created(
        $"/api/v1/events/{Uri.EscapeDataString(details.Event.Id)}", EventView.Of(details, Stage.Planned, [], null, warnings));

    private static Page<EventSummary> List(Store store, IClock clock, string? after, int? limit) => Wire.Page(
        after is null ? store.Events.All() : store.Events.All().SkipWhile(each => each.Id != after).Skip(1),
        limit,
        each => each.Id,
        each => new EventSummary(
            each.Id, each.Status, store.Events.Headings(each.Id)[0].StageAt(clock.GetCurrentInstant()), store.Orders.Has(each.Id),
            each.Direction, each.Window.Start.View(), each.Window.End.View(), store.Events.OriginOf(each.Id)));

    private static EventView Show(string id, Store store, IClock clock, UnstoredStops unstored)
    {
        var view = View(id, store, clock);
        var stop = unstored.All.LastOrDefault(
            stop => stop.Kind == StopKind.ReleaseAll || (stop.Kind == StopKind.Cancel && stop.Subject == id));
        return stop is null || view.Stage is not (Stage.Approved or Stage.Running)
            ? view
            : view with { Stage = stop.Kind == StopKind.Cancel ? Stage.Cancelled : Stage.Stopped };
    }

    private static EventView View(string id, Store store, IClock clock)
    {
        var details = StoredEvents.Review(store, id, clock.GetCurrentInstant());
        return EventView.Of(details, details.Stage!.Value, store.Orders.Of(id), Verify.LatestOf(store, details), []);
    }

    private static Page<OrderView> Orders(string id, Store store, int? after, int? limit)
    {
        var commands = StoredEvents.Show(store, id).Event.Commands;
        var orders = store.Orders.Of(id);
        var views = orders.Count > 0
            ? orders.OrderBy(order => order.Number).Select(OrderView.Of)
            : commands.Select((command, number) => OrderView.Of(new Order(id, number, command)) with { State = null });
        return Wire.Page(views.Where(view => view.Number > (after ?? -1)), limit, view => $"{view.Number}", view => view);
    }

    private static EventView Approve(string id, Store store, IClock clock)
    {
        Approval.ByPerson(store, id, clock.GetCurrentInstant());
        return View(id, store, clock);
    }

    private static EventView Cancel(string id, Store store, Stops stops, IClock clock)
    {
        stops.Cancel(id);
        return View(id, store, clock);
    }

    private static Accepted ReleaseAll(Stops stops)
    {
        stops.Apply(StopKind.ReleaseAll);
        return TypedResults.Accepted((string?)null);
    }
}
