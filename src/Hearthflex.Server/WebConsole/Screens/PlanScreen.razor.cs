using System.Security.Cryptography;
using Hearthflex.Planning;
using Hearthflex.Server.Access;
using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Views;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class PlanScreen
{
    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/plan", Show).Needs(Role.Viewer);
        pages.MapPost("/plan", Save).Needs(Role.Operator);
    }

    private static async Task<IResult> Show(
        Visit visit, Store store, SlowWork slow, LoadedPortfolio loaded, WeatherFeed weather, IDevices devices)
    {
        if (!store.Homes.Any())
        {
            return visit.Page("Plan", NoHomes(visit));
        }

        var form = PlanForm.Of(visit.Fields);
        var tab = visit.Fields.Text("tab");
        if (tab is null && form.Values().Values.All(value => value is null))
        {
            form = PlanForm.Default(store, visit.Now, visit.Zone);
        }

        // Other events count against the homes' limits.
        var events = store.Events.Headings();
        var version = (form, loaded.Version, events.Count, events.Count(other => other.IsCalledOff),
            events.Count(other => other.IsApproved));

        // One dry run at a time for each open page, however fast its user types.
        var (preview, isCurrent) = await slow.Get(
            (visit.Key.Id, (object?)tab ?? form), version, () => DryRun(store, form, visit.Zone, weather, devices));
        var content = Of(visit, form, tab ?? RandomNumberGenerator.GetHexString(6, lowercase: true), preview, isCurrent);
        return visit.Page("Plan", content, refreshSeconds: isCurrent ? 0 : 1);
    }

    private static Preview DryRun(Store store, PlanForm form, DateTimeZone zone, WeatherFeed weather, IDevices devices)
    {
        try
        {
            var plan = form.Parse(store, zone);
            var options = plan.Compare(store);
            var warnings = options
                .SelectMany(option => option.Details?.Plan!.Warnings.Select(text => (option.Release, Text: text)) ?? [])
                .GroupBy(warning => warning.Text, warning => warning.Release)
                .Select(same => same.Count() == options.Count(option => option.Details is not null)
                    ? same.Key : (Problem)$"{string.Join(" and ", same)}: {same.Key}");
            var unreached = DeviceWarnings.Of(store, devices, options.SelectMany(option => option.Details?.Event.Commands ?? []));
            return new Preview(
                form, [.. options.Select(Choice.Of)],
                [.. unreached, .. new ConsoleWording(zone).Say(warnings.Concat(weather.Warnings(plan.TemperatureC)))],
                null);
        }
        catch (InputException fault) when (fault.InnerException is null)
        {
            return new Preview(form, [], [], new ConsoleWording(zone).Say(fault.Problem));
        }
    }

    private static IResult Save(Visit visit, Store store, IClock clock, HttpContext context)
    {
        var fields = visit.Fields;
        if (fields.Text("id") is not { } id || fields.Text("seen") is not { } seen
            || Wire.Choice<Release>(fields.Text("release"), "The release") is not { } release)
        {
            throw new InputException("The form does not say which plan you saw. Load the page anew, and choose a release.");
        }

        var isAsSeen = PreviewedPlan.Save(store, PlanForm.Of(fields).Parse(store, visit.Zone, release), id, seen);
        context.AuditAs($"POST /plan: save event {id}");
        if (!isAsSeen)
        {
            return Results.Redirect($"{Links.Event(id)}?notice=changed");
        }

        // A form that is sent again must not lift a halt that came after it.
        if (fields.Text("approve") is not null && !store.Orders.Has(id))
        {
            context.AuditAs($"POST /plan: save and approve event {id}");
            Approval.ByPerson(store, id, clock.GetCurrentInstant());
        }

        return Results.Redirect(Links.Event(id));
    }

    /// <param name="Error">Why nothing could be planned.</param>
    private sealed record Preview(PlanForm Form, IReadOnlyList<Choice> Choices, IReadOnlyList<string> Warnings, string? Error);

    /// <summary>A dry run without its commands, of which there may be very many.</summary>
    private sealed record Choice(Release Release, CannotMeetException? Refusal)
    {
        public PlanRecord? Plan { get; init; }

        public string? Id { get; init; }

        public string? Fingerprint { get; init; }

        public int Homes { get; init; }

        public Instant LastRelease { get; init; }

        public static Choice Of(ReleaseOption option) => option.Details is not { } details
            ? new Choice(option.Release, option.Refusal)
            : new Choice(option.Release, null)
            {
                Plan = details.Plan,
                Id = details.Event.Id,
                Fingerprint = PreviewedPlan.Fingerprint(details),
                Homes = details.TreatedHomes,
                LastRelease = details.Event.Commands.Max(command => command.Until),
            };
    }
}
