using Hearthflex.Buildings;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Numerics;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Workflows.Offering;

internal sealed record ActivatedOffer(Activation Activation, FlexEvent Event, int UnreachableHomes, IReadOnlyList<string> Warnings);

/// <summary>Stores an offer as an event. It takes the homes with the least payback for their amplitude, the last in part.</summary>
internal sealed record ActivateOffer(Product Product, Instant Start, Direction Direction)
{
    /// <summary>Null takes all that is offered.</summary>
    public double? WantedKw { get; init; }

    /// <inheritdoc cref="PlanEvent.IgnoresDevices"/>
    public bool IgnoresDevices { get; init; }

    /// <inheritdoc cref="PlanEvent.IsForced"/>
    public bool IsForced { get; init; }

    public ActivatedOffer Run(Store store, Schedules schedules)
    {
        var quarter = (Start - schedules.Homes[0].TimeAt(0)) / HeatingProblem.Step;
        if (quarter % 1 != 0 || quarter < 0 || quarter >= schedules.Quarters || WantedKw is not (null or > 0))
        {
            throw new InputException(
                $"Give {Input.Activate} a quarter-hour of {schedules.Request.Day:uuuu-MM-dd}, and {Input.Kw} more than 0 or none.");
        }

        ActivatedOffer? result = null;
        store.Transaction(() => result = Save(store, schedules, (int)quarter));
        return result!;
    }

    private ActivatedOffer Save(Store store, Schedules schedules, int quarter)
    {
        var stored = store.Homes.All().ToDictionary(home => home.Id);
        Home HomeOf(DaySchedule day) => stored.GetValueOrDefault(day.Building.Id) ?? new Home(day.Building.Id);
        var needsDevices = !IgnoresDevices && stored.Values.Any(home => home.Device is not null);
        var reach = new DeviceReach(needsDevices ? schedules.Homes.Select(HomeOf) : [], CommandAction.Power);

        var span = new Interval(Start, Start + HeatingProblem.Step * Product.Quarters);
        var busy = store.Events.InEffect()
            .SelectMany(other => other.Commands.Where(command => other.Disturbance(command).Overlaps(span)))
            .Select(command => command.Home).ToHashSet();
        var free = schedules.Homes.Where(day =>
            reach.Reaches(day.Building.Id) && !busy.Contains(day.Building.Id) && HomeOf(day).IsAvailable(span, schedules.Inputs.Zone));

        // A building that had no home when it was scheduled becomes one here, with the usual flexibility.
        Product Within(DaySchedule day) => Product with
        {
            ComfortSlackK = stored.ContainsKey(day.Building.Id)
                ? Product.ComfortSlackK : Math.Min(Product.ComfortSlackK, Flexibility.Medium.DriftK - DailyLife.BandK),
        };
        var taken = Choose([.. free.Select(day => Offer.Solve(day, quarter, Within(day), Direction, SolverKind.Fast))], reach);
        var buildings = schedules.Homes.Select(day => day.Building).ToList();
        var undercut = new ApprovedPromises(store, buildings.Select(building => building.Id), []).Require(Curve(taken), IsForced);

        var id = FreeId(store, schedules.Inputs.Zone);
        var flexEvent = new FlexEvent(
            id, new Interval(Start, Start + HeatingProblem.Step * Product.Modulation), [.. taken.SelectMany(Commands)], null,
            EventStatus.Planned, Direction);
        var activation = new Activation(
            id, taken.Sum(offer => offer.AmplitudeKw), schedules.Request, buildings,
            [.. schedules.Homes.Select(day => day.Schedule.Heating)]);
        store.Homes.Ensure(buildings.Select(building => building.Id));
        store.Events.Save(flexEvent);
        activation.Save(store);
        return new ActivatedOffer(activation, flexEvent, reach.Unreachable, [.. undercut, .. reach.Warnings, .. schedules.Warnings]);
    }

    private string FreeId(Store store, DateTimeZone zone)
    {
        var taken = store.Events.Headings().Select(other => other.Id).ToHashSet();
        var name = $"{Start.InZone(zone):uuuuMMdd-HHmm}-offer";
        return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? name : $"{name}-{n}").First(id => !taken.Contains(id));
    }

    private List<Offer> Choose(List<Offer> offers, DeviceReach reach)
    {
        const double NoticeableKw = 1e-3;
        var taken = new List<Offer>();
        var leftKw = WantedKw ?? double.PositiveInfinity;
        var mostKw = offers.Sum(offer => offer.AmplitudeKw);
        if (mostKw < NoticeableKw || WantedKw > mostKw + NoticeableKw)
        {
            var refusal = new CannotMeetException(
                $"The homes that are free then offer {mostKw:0.##} kW. Ask for no more, or choose another time or service.")
            {
                Limit = "load",
                LargestTargetKw = Math.Floor(100 * mostKw) / 100,
            };
            throw reach.Unreachable > 0 ? reach.Explain(refusal) : refusal;
        }

        foreach (var offer in offers.Where(offer => offer.AmplitudeKw > NoticeableKw)
            .OrderByDescending(offer => offer.Modulation.Objective / offer.AmplitudeKw))
        {
            if (leftKw > NoticeableKw
                && (offer.AmplitudeKw <= leftKw ? offer : Offer.Solve(offer.Home, offer.Quarter, offer.Product, offer.Direction,
                    SolverKind.Fast, leftKw)) is { AmplitudeKw: > NoticeableKw } part)
            {
                taken.Add(part);
                leftKw -= part.AmplitudeKw;
            }
        }

        return taken;
    }

    private List<CurvePoint> Curve(List<Offer> offers)
    {
        var step = Duration.FromMinutes(ResponseCurve.StepMinutes);
        var stepsAQuarter = (int)(HeatingProblem.Step / step);
        return
        [
            .. Enumerable.Range(0, stepsAQuarter * Product.Quarters).Select(i => new CurvePoint(
                Start + step * i, Estimate.Normal(offers.Sum(offer => offer.Modulation.DeviationKw[i / stepsAQuarter]), 0))),
        ];
    }

    private static IEnumerable<Command> Commands(Offer offer)
    {
        var driftK = offer.DriftK();
        return offer.Modulation.Heating.Select((heating, t) => new Command(
            offer.Home.Building.Id, CommandAction.Power, offer.Home.TimeAt(offer.Quarter + t), offer.Home.TimeAt(offer.Quarter + t + 1))
        {
            PowerKw = offer.Home.Schedule.Problem.Quarters[offer.Quarter + t].PowerKw(heating),
            HeatsWater = heating.WaterKw > 0,
            DriftK = driftK,
        });
    }
}
