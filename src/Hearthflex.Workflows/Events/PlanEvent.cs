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
internal sealed record PlanEvent(PlanRequest Request)
{
    /// <summary>Longer than the latest release and the recovery after it.</summary>
    public static readonly Duration Aftermath = Duration.FromHours(12);

    /// <summary>A steady temperature in place of the stored weather.</summary>
    public double? TemperatureC { get; init; }

    public string? Group { get; init; }

    public IReadOnlyCollection<string>? Homes { get; init; }

    /// <summary>By default the local start, as in 20250217-1700.</summary>
    public string? Id { get; init; }

    public Origin Origin { get; init; } = Origin.Plan;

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
        return DryRun
            ? Propose(store, portfolio, homes).Preview(store)
            : Proposal.Submit(store, () => Propose(store, portfolio, homes), cancellation);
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
                options.Add(new ReleaseOption(release, variant.Propose(store, portfolio, homes).Preview(store), null));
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

    private (Portfolio Portfolio, IReadOnlyList<ModelledHome> Homes) Load(Store store)
    {
        Request.Check();
        Proposal.CheckId(store, Id);
        var portfolio = new Portfolio(store, Forecasts.MethodOf(Request.Event.Model), Group, Homes);
        return (portfolio, Modelled(portfolio, Request.Event.Window, TemperatureC));
    }

    private Proposal Propose(Store store, Portfolio portfolio, IReadOnlyList<ModelledHome> homes)
    {
        // Again under the lock, and before planning: the same request sent twice finds its homes taken by the first.
        Proposal.CheckId(store, Id);
        var events = store.Events.InEffect();
        var steered = SteeredGroup.Homes(store);
        List<ModelledHome> unsteered = [.. homes.Where(home => !steered.Contains(home.Home.Id))];

        // Every device that takes any command takes a block. Until the first is given, a plan is a study of all homes.
        var identified = unsteered.Where(home => home.Model.Status == HomeStatus.Identified).Select(home => home.Home);
        var reach = new DeviceReach(portfolio.HasDevices && !IgnoresDevices ? identified : [], CommandAction.Block);
        if (unsteered.Count == 0)
        {
            throw new CannotMeetException("All these homes are being steered. Choose others, or end the steering.")
            {
                Limit = Admission.Limit,
            };
        }

        var plan = PlanWithin(reach, StoredCalibration.Apply(store, unsteered, Request.Event), events);
        List<Problem> warnings = [.. reach.Warnings, .. Forecasts.Warnings(portfolio, plan.Forecast)];
        if (unsteered.Count < homes.Count)
        {
            warnings.Add($"Homes that are being steered are left out ({homes.Count - unsteered.Count:N0}).");
        }

        var recovery = new Interval(Request.Event.Window.End, plan.Forecast.Curve[^1].Time);
        if (homes.Where(home => home.Model.Status == HomeStatus.Identified).Select(home => home.Climate).Distinct()
            .Any(climate => !climate.Covers(recovery)))
        {
            warnings.Add(
                $"The stored weather does not cover the recovery, until {recovery.End}, so the rebound and the limits of late "
                + $"blocks are less certain. Import a weather forecast for that time.");
        }

        if (Neighbours(events, homes, plan) is { Count: > 0 } neighbours)
        {
            warnings.Add(
                $"This event or its recovery overlaps that of {Import.Some(neighbours)}. Each promise is for its own event, "
                + "so one's rebound can lessen the other's reduction, and rebounds add up.");
        }

        if (plan.ControlHomes.Count < Math.Floor(Request.ControlShare * plan.Forecast.Homes.Included / 2))
        {
            warnings.Add(
                $"The control group has only {plan.ControlHomes.Count} of the homes, as most are disturbed by other events or "
                + "unavailable. Move the event if it is to be measured against them.");
        }

        var record = new PlanRecord(
            Request, TemperatureC, Group, plan.Forecast, plan.PromisedKw, plan.PromisedReboundKw, plan.Releases, plan.SpareHomes,
            warnings)
        {
            Homes = Homes,
            UnreachableHomes = reach.Unreachable,
            IgnoresDevices = IgnoresDevices,
            IsForced = IsForced,
        };
        return new Proposal(Origin, plan.Commands, record)
        {
            Pool = [.. homes.Select(home => home.Home.Id)],
            ControlHomes = plan.ControlHomes,
            Id = Id,
            PartOf = PartOf,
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
        var from = plan.Forecast.Curve[0].Time;
        var until = plan.Forecast.Curve[^1].Time;
        bool Meets(Command command) =>
            command.From < until && command.Until + FlexEvent.Recovery > from && ids.Contains(command.Home);
        return [.. events.Where(other => other.Commands.Any(Meets)).Select(other => other.Id)];
    }
}
