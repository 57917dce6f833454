using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Access;
using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Http;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Server.Api;

internal static class HomeRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var homes = api.MapGroup("/homes").WithTags("Homes");
        homes.MapGet("/", List).Needs(Role.Viewer).WithSummary("The homes, by id");
        homes.MapGet("/{home}", One).Needs(Role.Viewer, orOwnHousehold: true).WithSummary("One home");
        homes.MapGet("/{home}/orders", Orders).Needs(Role.Viewer, orOwnHousehold: true)
            .WithSummary("When the home was and will be commanded");

        var own = homes.MapGroup("/{home}").Needs(Role.Operator, orOwnHousehold: true);
        own.MapPut("/preferences",
            (string home, Preferences wishes, HomeChanges change) => HomeView.Of(change.Apply(home, wishes.ApplyTo), null))
            .WithSummary("Set the household's flexibility and quiet hours");
        own.MapPost("/opt-out", (string home, HomeChanges change) => HomeView.Of(change.SetOptOut(home, true), null))
            .Stops().WithSummary("Stop all commands, a running one too");
        own.MapDelete("/opt-out", (string home, HomeChanges change) => HomeView.Of(change.SetOptOut(home, false), null))
            .WithSummary("Take commands again");
        own.MapPost("/not-today", (string home, HomeChanges change) => HomeView.Of(change.SetNotToday(home, true), null))
            .Stops().WithSummary("Stop all commands until midnight in the portfolio's zone, a running one too");
        own.MapDelete("/not-today", (string home, HomeChanges change) => HomeView.Of(change.SetNotToday(home, false), null))
            .WithSummary("Take commands today after all");

        var changes = homes.MapGroup("/{home}").AddEndpointFilter(async (context, next) =>
        {
            var result = await next(context);
            context.HttpContext.RequestServices.GetRequiredService<HomeChanges>().Announce();
            return result;
        });
        changes.MapPut("/", Put).Needs(Role.Operator).WithSummary("Add a home, or replace its details and contract");
        changes.MapPost("/enrolment", Enrol).Needs(Role.Operator)
            .WithSummary("Link the home's device, and enrol it if a short test block is confirmed");
        own.MapDelete("/enrolment", (string home, HomeChanges change) => HomeView.Of(change.Withdraw(StopKind.Leave, home), null))
            .Stops().WithSummary("Leave the portfolio");
        changes.MapDelete("/", Erase).Needs(Role.Admin).WithSummary("Erase the home's data; settled totals stay");
    }

    private static Page<HomeView> List(Store store, LoadedPortfolio loaded, string? after, int? limit, string? group) =>
        Wire.Page(
        group is null ? store.Homes.After(after ?? "", Wire.Limit(limit) + 1)
            : store.Homes.All(group).Where(home => string.CompareOrdinal(home.Id, after) > 0),
        limit,
        home => home.Id,
        home => HomeView.Of(home, loaded.ModelOf(home.Id), home.SharesDevice ? store.Homes.Sharing(home) : null));

    // A household is not told another's id.
    private static HomeView One(string home, Store store, LoadedPortfolio loaded, HomeChanges changes, HttpContext context)
    {
        var found = changes.Find(home);
        return HomeView.Of(
            found, loaded.ModelOf(home), context.Caller()!.Role >= Role.Viewer ? store.Homes.Sharing(found) : null);
    }

    private static List<OrderView> Orders(string home, Store store, IClock clock) =>
        [.. store.Orders.OfHome(Enrolment.Find(store, home).Id, clock.GetCurrentInstant() - Duration.FromDays(31))
            .Select(OrderView.Of)];

    private static HomeView Put(string home, HomeDetails details, Store store)
    {
        Home? saved = null;
        store.Transaction(Subject.Homes, () =>
        {
            Enrolment.Add(store, home);
            saved = Enrolment.Change(store, home, details.ApplyTo);
        });
        return HomeView.Of(saved!, null);
    }

    private static Microsoft.AspNetCore.Http.HttpResults.NoContent Erase(string home, Store store, HttpContext context)
    {
        // First, lest an erasure that fails half-way write the id into the audit log.
        context.AuditAs("erase a home");
        Enrolment.Erase(store, home);
        return TypedResults.NoContent();
    }

    private static Microsoft.AspNetCore.Http.HttpResults.Accepted<JobView> Enrol(
        string home, DeviceLink link, Store store, ServerClock clock, IDevices devices, EnrolmentJobs jobs)
    {
        var now = clock.GetCurrentInstant();
        var linked = link.ApplyTo(new Home(home));
        Enrolment.RefuseUnusableDevice(store, linked);
        if (devices.Refusal(linked, new Command(home, CommandAction.Block, now, now + Enrolment.TestLength)) is { } refusal)
        {
            throw new InputException($"The device cannot be tested. {refusal.Words()}");
        }

        return JobQueue.Answer(jobs.Begin(home, link, now));
    }
}
