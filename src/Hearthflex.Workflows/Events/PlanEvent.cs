using System.Text.RegularExpressions;
using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Events;

/// <summary>The plan with one kind of release, or else why there is none.</summary>
internal sealed record ReleaseOption(Release Release, EventDetails? Details, CannotMeetException? Refusal);

/// <summary>Plans an event from the stored models, weather and events, and stores it.</summary>
internal sealed partial record PlanEvent(PlanRequest Request)
{
    /// <summary>Longer than the latest release and the recovery after it.</summary>
    public static readonly Duration Aftermath = Duration.FromHours(12);

    /// <summary>A steady temperature in place of the stored weather.</summary>
    public double? TemperatureC { get; init; }

    public string? Group { get; init; }

    public IReadOnlyCollection<string>? Homes { get; init; }

    /// <summary>By default the local start, as in 20250217-1700.</summary>
    public string? Id { get; init; }

    public bool DryRun { get; init; }

    /// <summary>For studies: plans as if no home had a device yet.</summary>
    public bool IgnoresDevices { get; init; }

    /// <summary>Whether it may undercut the promise of an approved event.</summary>
    public bool IsForced { get; init; }

    /// <summary>The events that answer the same request as this one.</summary>
    public IReadOnlyCollection<string> PartOf { get; init; } = [];

    /// <exception cref="CannotMeetException">The target or the rebound limit is out of reach.</exception>
    public EventDetails Run(Store store, CancellationToken cancellation = default)
    {
        var (portfolio, homes) = Load(store);
        if (DryRun)
        {
            return Plan(store, portfolio, homes);
        }

        // The write lock is held from reading the other events to saving this one, so no two plans overlook each other.
        EventDetails? planned = null;
        store.Transaction(() =>
        {
            planned = Plan(store, portfolio, homes);
            store.Events.Save(planned.Event);
            store.Events.AddPlanJson(planned.Event.Id, planned.Plan!.ToJson());
            cancellation.ThrowIfCancellationRequested();
        });
        return planned!;
    }

    /// <summary>A dry run with each kind of release, on homes that are loaded once.</summary>
    public List<ReleaseOption> Compare(Store store)
    {
        var (portfolio, homes) = Load(store);
        var options = new List<ReleaseOption>();
        foreach (var release in Enum.GetValues<Release>())
        {
            try
            {
                var variant = this with { Request = Request with { Release = release } };
                options.Add(new ReleaseOption(release, variant.Plan(store, portfolio, homes), null));
            }
            catch (CannotMeetException refusal)
            {
                options.Add(new ReleaseOption(release, null, refusal));
            }
        }

        return options;
    }

    /// <summary>Stored weather need only cover the event, but a steady one is made no longer than it is asked for.</summary>
    public static IReadOnlyList<ModelledHome> Modelled(Portfolio portfolio, Interval window, double? temperatureC) =>
        portfolio.During(temperatureC is null ? window : new Interval(window.Start, window.End + Aftermath), temperatureC);

    [GeneratedRegex(@"^[\p{L}0-9][\p{L}0-9._-]{0,63}\z")]
    private static partial Regex IdPattern();

    private (Portfolio Portfolio, IReadOnlyList<ModelledHome> Homes) Load(Store store)
    {
        Request.Check();
        if (Id is not null && !IdPattern().IsMatch(Id))
        {
            throw new InputException(
                $"'{Id}' cannot be an event's id. Give up to 64 letters, digits, '-', '_' and '.', a letter or digit first.");
        }

        var portfolio = new Portfolio(store, Forecasts.MethodOf(Request.Event.Model), Group, Homes);
        return (portfolio, Modelled(portfolio, Request.Event.Window, TemperatureC));
    }

    private EventDetails Plan(Store store, Portfolio portfolio, IReadOnlyList<ModelledHome> homes)
    {
        var events = store.Events.InEffect();
        var id = FreeId([.. store.Events.Headings().Select(other => other.Id)], store.Settings.ZoneOrUtc);

        // Every device that takes any command takes a block. Until the first is given, a plan is a study of all homes.
        var identified = homes.Where(home => home.Model.Status == HomeStatus.Identified).Select(home => home.Home).ToList();
        var reach = new DeviceReach(portfolio.HasDevices && !IgnoresDevices ? identified : [], CommandAction.Block);
        var plan = PlanWithin(reach, StoredCalibration.Apply(store, homes, Request.Event), events);
        List<Problem> warnings =
        [
            .. new ApprovedPromises(store, homes.Select(home => home.Home.Id), PartOf).Require(plan.Forecast.Curve, IsForced),
            .. reach.Warnings,
            .. Forecasts.Warnings(portfolio, plan.Forecast),
        ];
        var commanded = plan.Commands.Select(command => command.Home).ToHashSet();
        if (IgnoresDevices && portfolio.HasDevices)
        {
            warnings.Add("This plan ignores the homes' devices, so it may promise what cannot be sent. Use it as a study only.");
        }
        else if (DeviceReach.UnprovenTimers(identified.Where(home => commanded.Contains(home.Id))) is { } unproven)
        {
            warnings.Add(unproven);
        }

        var recovery = new Interval(Request.Event.Window.End, plan.Forecast.Curve[^1].Time);
        if (homes.Where(home => home.Model.Status == HomeStatus.Identified).Select(home => home.Climate).Distinct()
            .Any(climate => !climate.Covers(recovery)))
        {
            warnings.Add($"The stored weather does not cover the recovery, until {recovery.End}, so the rebound and the limits of late "
                + $"blocks are less certain. Import a weather forecast for that time.");
        }

        if (Neighbours(events, homes, plan) is { Count: > 0 } neighbours)
        {
            warnings.Add($"This event or its recovery overlaps that of {Import.Some(neighbours)}. Each promise is for its own event, "
                + "so one's rebound can lessen the other's reduction, and rebounds add up.");
        }

        if (plan.ControlHomes.Count < Math.Floor(Request.ControlShare * plan.Forecast.Homes.Included / 2))
        {
            warnings.Add($"The control group has only {plan.ControlHomes.Count} of the homes, as most are disturbed by other events or "
                + "unavailable. Move the event if it is to be measured against them.");
        }

        return new EventDetails(
            new FlexEvent(id, Request.Event.Window, plan.Commands, plan.ControlHomes, EventStatus.Planned),
            new PlanRecord(
                Request, TemperatureC, Group, plan.Forecast, plan.PromisedKw, plan.PromisedReboundKw, plan.Releases,
                plan.SpareHomes, warnings)
            {
                Homes = Homes,
                UnreachableHomes = reach.Unreachable,
                IgnoresDevices = IgnoresDevices,
                IsForced = IsForced,
            })
        {
            Stage = Stage.Planned,
        };
    }

    private Plan PlanWithin(DeviceReach reach, IReadOnlyList<ModelledHome> homes, IReadOnlyList<FlexEvent> events)
    {
        static ModelledHome WithoutDevice(ModelledHome home) =>
            home with { Home = home.Home with { DeviceProtocol = null, DeviceAddress = null } };
        var usable = IgnoresDevices ? homes.Select(WithoutDevice) : homes.Where(home => reach.Reaches(home.Home.Id));
        try
        {
            return PlanOrRefuse([.. usable], events);
        }
        catch (CannotMeetException refusal) when (reach.Unreachable > 0)
        {
            throw reach.Explain(refusal);
        }
    }

    /// <summary>
    /// The shapes that are tried depend on the rebound limit, so the lowest peak found under one limit may be missed when it is
    /// itself the limit. A refusal names one that has been seen to work.
    /// </summary>
    private Plan PlanOrRefuse(IReadOnlyList<ModelledHome> homes, IReadOnlyList<FlexEvent> events)
    {
        try
        {
            return new Planner(homes, Request, events).Plan();
        }
        catch (CannotMeetException refusal) when (Request.Release == Release.Shaped && refusal.LowestReboundKw is { } lowestKw)
        {
            // This ends at the latest with the peak of releasing all together, which is always among the shapes.
            while (new Planner(homes, Request with { MaxReboundKw = lowestKw }, events).TryPlan() is null)
            {
                lowestKw = Math.Round(1.02 * lowestKw + 0.1, 1);
            }

            throw Refusals.Rebound(Request, lowestKw, refusal.LargestTargetKw ?? 0);
        }
    }

    /// <summary>The events on these homes whose change of load meets the plan's.</summary>
    private static List<string> Neighbours(IEnumerable<FlexEvent> events, IReadOnlyList<ModelledHome> homes, Plan plan)
    {
        var ids = homes.Select(home => home.Home.Id).ToHashSet();
        var (from, until) = (plan.Forecast.Curve[0].Time, plan.Forecast.Curve[^1].Time);
        bool Meets(Command command) => command.From < until && command.Until + FlexEvent.Recovery > from && ids.Contains(command.Home);
        return [.. events.Where(other => other.Commands.Any(Meets)).Select(other => other.Id)];
    }

    private string FreeId(HashSet<string> taken, DateTimeZone zone)
    {
        if (Id is not null)
        {
            return taken.Contains(Id)
                ? throw new InputException($"The store already has an event '{Id}'. Give another {Input.Id}, or none.") : Id;
        }

        var start = FormattableString.Invariant($"{Request.Event.Window.Start.InZone(zone):uuuuMMdd-HHmm}");
        return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? start : $"{start}-{n}").First(id => !taken.Contains(id));
    }
}
