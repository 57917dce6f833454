using Hearthflex.Formats.Tables;
using Hearthflex.Planning;
using Hearthflex.Server.Access;
using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class EventScreen
{
    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/events/{id}", Show).Needs(Role.Viewer);
        pages.MapGet("/events/{id}/settlement.csv", Settlement).Needs(Role.Viewer);
        pages.MapPost("/events/{id}/approve", Approve).Needs(Role.Operator);
        pages.MapPost("/events/{id}/cancel", Cancel).Needs(Role.Operator);
        pages.MapPost("/events/{id}/verify", QueueVerification).Needs(Role.Operator);
    }

    private static async Task<IResult> Show(
        string id, Visit visit, Store store, SlowWork slow, LoadedPortfolio loaded, JobQueue jobs, IDevices devices)
    {
        // The job is read first, so that one that is done has its result in the store.
        var job = visit.Fields.Text("job") is { } jobId ? jobs.All().Find(each => each.Id == jobId) : null;
        var heading = Find(store, id);
        var progress = EventProgress.Of(store, heading, visit.Fields);

        // Households that withdraw matter until it is approved; from then on its orders tell.
        var reviews = !heading.IsApproved && visit.Now < heading.Window.End;
        var version = (heading, progress.Total, store.Verifications.LatestRevision(heading.Id), reviews ? loaded.Version : null);
        var stored = await slow.Get(heading.Id, version, () => Load(store, devices, heading, reviews, visit));
        var view = new View(
            heading, progress, stored.Value, job, store.Orders.IsHalted, StoredEvents.IsFinished(store, heading, visit.Now));
        var refreshSeconds = !stored.IsCurrent || view.IsVerifying ? 1 : progress.IsOpen ? 2 : 10;
        return visit.Page($"Event {heading.Id}", Of(visit, view), refreshSeconds);
    }

    private static Stored Load(Store store, IDevices devices, EventHeading heading, bool reviews, Visit visit)
    {
        var details = reviews ? StoredEvents.Review(store, heading.Id, visit.Now) : StoredEvents.Show(store, heading.Id);
        if (details.Plan is { } plan)
        {
            var isToCome = heading is { Status: EventStatus.Planned, WasReleased: false } && visit.Now < heading.Window.End;
            var unreached = isToCome ? DeviceWarnings.Of(store, devices, details.Event.Commands) : [];
            details = details with { Plan = plan with { Warnings = [.. unreached, .. plan.Warnings] } };
        }

        return new Stored(details, Verify.LatestOf(store, details));
    }

    private static IResult Approve(string id, Store store, IClock clock)
    {
        var heading = Find(store, id);

        // A form that is sent again must not lift a halt that came after it.
        if (!heading.IsApproved)
        {
            Approval.ByPerson(store, heading.Id, clock.GetCurrentInstant());
        }

        return Results.Redirect(Links.Event(heading.Id));
    }

    private static IResult Cancel(string id, Store store, Stops stops)
    {
        var heading = Find(store, id);
        stops.Cancel(heading.Id);
        return Results.Redirect(Links.Event(heading.Id));
    }

    private static IResult QueueVerification(string id, Visit visit, Store store, JobQueue jobs)
    {
        var heading = Find(store, id);
        if (WhyNotVerify(heading, EventProgress.Of(store, heading, visit.Fields), visit) is { } reason)
        {
            throw new InputException(reason);
        }

        return Results.Redirect($"{Links.Event(heading.Id)}?job={jobs.Add(VerifyJobs.Kind, heading.Id).Id}");
    }

    private static string? WhyNotVerify(EventHeading heading, EventProgress progress, Visit visit)
    {
        if (heading is { Status: EventStatus.Cancelled, WasSent: false })
        {
            return "The event was cancelled before any command was sent, so there is nothing to verify.";
        }

        if (visit.Now < heading.Window.End)
        {
            return $"It can be verified once it has ended, at {Reports.Words.Clock(heading.Window.End, visit.Zone)} on "
                + $"{Reports.Words.Day(heading.Window.End, visit.Zone)}, and the meter readings are in.";
        }

        // A plan that was never sent would be measured as a total failure, and learnt from.
        return heading.Status == EventStatus.Planned && progress.Sent == 0 && !heading.IsVerified
            ? "None of its commands was sent, so there is nothing to verify."
            : null;
    }

    private static IResult Settlement(string id, Store store)
    {
        var verified = Verify.LatestOf(store, StoredEvents.Show(store, Find(store, id).Id))
            ?? throw new NotFoundException("The event has no settlement yet. Verify it first.");
        using var csv = new MemoryStream();
        TableWriter.WriteCsv(csv, SettlementTable.Header, SettlementTable.Rows(verified));
        return Results.File(csv.ToArray(), "text/csv; charset=utf-8", $"settlement-{verified.Id}.csv");
    }

    // An imported id may hold a slash, which routing leaves escaped.
    private static EventHeading Find(Store store, string id) =>
        store.Events.Headings(id).FirstOrDefault()
        ?? store.Events.Headings(id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)).FirstOrDefault()
        ?? throw new NotFoundException($"There is no event '{id}'. The list of events has them all.");

    private sealed record Stored(EventDetails Details, VerifiedEvent? Verified);

    /// <param name="Stored">Null while it is being read.</param>
    /// <param name="Job">The verification that this visitor asked for.</param>
    private sealed record View(
        EventHeading Heading, EventProgress Progress, Stored? Stored, JobView? Job, bool IsHalted, bool IsFinished)
    {
        public bool IsVerifying => Job?.State is JobState.Queued or JobState.Running;
    }
}
