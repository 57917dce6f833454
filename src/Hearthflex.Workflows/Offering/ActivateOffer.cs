using Hearthflex.Buildings;
using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Offering;

/// <summary>
/// Stores an offer as an event. It takes the homes with the least payback for their amplitude, the last in part.
/// </summary>
internal sealed record ActivateOffer(Product Product, Instant Start, Direction Direction)
{
    private const double NoticeableKw = 1e-3;

    /// <summary>Null takes all that is offered.</summary>
    public double? WantedKw { get; init; }

    /// <inheritdoc cref="PlanEvent.IgnoresDevices"/>
    public bool IgnoresDevices { get; init; }

    /// <inheritdoc cref="PlanEvent.IsForced"/>
    public bool IsForced { get; init; }

    public EventDetails Run(Store store, Schedules schedules)
    {
        var quarter = (Start - schedules.Homes[0].TimeAt(0)) / HeatingProblem.Step;
        if (quarter % 1 != 0 || quarter < 0 || quarter >= schedules.Quarters || WantedKw is not (null or > 0))
        {
            throw new InputException(
                $"Give {Input.Activate} a quarter-hour of {schedules.Request.Day:uuuu-MM-dd}, "
                + $"and {Input.Kw} more than 0 or none.");
        }

        var erased = store.Erased.Among(schedules.Homes.Select(day => day.Building.Id));
        if (erased.Count > 0)
        {
            throw new InputException(
                $"These homes were erased: {Import.Some([.. erased])}. Take their buildings out, or add the homes again first.");
        }

        EventDetails? details = null;
        store.Transaction(() =>
        {
            details = Proposal.Submit(store, () => Propose(store, schedules, (int)quarter));
            var buildings = schedules.Homes.Select(day => day.Building).ToList();
            var baselines = schedules.Homes.Select(day => day.Schedule.Heating).ToList();

            // Asked again under the lock, which an erasure takes too.
            var ids = buildings.ConvertAll(building => building.Id);
            if (store.Erased.Among(ids).Count > 0)
            {
                throw new ConflictException("One of the homes was erased meanwhile. Activate the offer again without it.");
            }

            store.Homes.Ensure(ids);
            new Activation(details.Event.Id, details.Plan!.ModelledKw!.Value, schedules.Request, buildings, baselines)
                .Save(store);
        });
        return details!;
    }

    private Proposal Propose(Store store, Schedules schedules, int quarter)
    {
        var admission = new Admission(store, IgnoresDevices);
        var pool = schedules.Homes.Select(day => day.Building.Id).ToList();
        var reach = admission.Reach(pool, CommandAction.Power);
        var span = new Interval(Start, Start + HeatingProblem.Step * Product.Quarters);
        var free = schedules.Homes.Where(day => reach.Reaches(day.Building.Id) && admission.IsFree(day.Building.Id, span));

        // A building that had no home when it was scheduled becomes one here, with the usual flexibility.
        var homes = store.Homes.Among(pool).ToList();
        var known = homes.Select(home => home.Id).ToHashSet();
        var usual = Product with { ComfortSlackK = Math.Min(Product.ComfortSlackK, Flexibility.Medium.DriftK - DailyLife.BandK) };

        // An offer is solved as if the heat pump were free, so under a lock neither its change nor its payback would come.
        var zone = store.Settings.ZoneOrUtc;
        var locked = homes.Where(home => new ComfortContract(home, zone).CrowdsALock(span))
            .Select(home => home.Id).ToHashSet();
        var offers = free.Where(day => !locked.Contains(day.Building.Id))
            .Select(
                day => Offer.Solve(day, quarter, known.Contains(day.Building.Id) ? Product : usual, Direction, SolverKind.Fast))
            .Where(offer => offer.AmplitudeKw > NoticeableKw).ToLookup(offer => admission.Refusal([.. Commands(offer)]));
        var refused = offers.Where(same => same.Key is not null)
            .Select(same => $"Homes are left out: {Import.Some([.. same.Select(offer => offer.Home.Building.Id)])}. {same.Key}")
            .ToList();
        if (locked.Count > 0)
        {
            refused.Add($"Homes are left out: {Import.Some([.. locked])}. "
                + "A standing lock falls in the offer or its payback, or too near them for the heat pump to rest.");
        }

        var taken = Choose([.. offers[null]], reach, refused);

        var window = new Interval(Start, Start + HeatingProblem.Step * Product.Modulation);
        var share = StoredCalibration.OfOffers(store).Share;
        var modelledKw = taken.Sum(offer => offer.AmplitudeKw);
        var forecast = CurveForecast.Of(window, ChangeKw(taken), share, taken.Count, schedules.Climate.At(Start).TemperatureC);
        var request = new PlanRequest(new ForecastRequest(window)) { Release = Release.Together, ControlShare = 0 };
        var promisedKw = Math.Max(0, share.P10) * modelledKw;
        var record = new PlanRecord(
            request, schedules.Request.TemperatureC, null, forecast, promisedKw, forecast.ReboundPeakKw.P90, [], 0,
            [.. reach.Warnings, .. refused, .. schedules.Warnings])
        {
            Homes = pool,
            ModelledKw = modelledKw,
            UnreachableHomes = reach.Unreachable,
            IgnoresDevices = IgnoresDevices,
            IsForced = IsForced,
        };
        return new Proposal(Origin.Offer, [.. taken.SelectMany(Commands)], record) { Pool = pool, Direction = Direction };
    }

    private List<Offer> Choose(List<Offer> offers, DeviceReach reach, List<string> refused)
    {
        var taken = new List<Offer>();
        var leftKw = WantedKw ?? double.PositiveInfinity;
        var mostKw = offers.Sum(offer => offer.AmplitudeKw);
        if (mostKw < NoticeableKw || WantedKw > mostKw + NoticeableKw)
        {
            var refusal = new CannotMeetException(
                $"The homes that are free then offer {mostKw:0.##} kW. Ask for no more, or choose another time, or a shorter modulation."
                + string.Concat(refused.Select(why => $" {why}")))
            {
                Limit = "load",
                LargestTargetKw = Math.Floor(100 * mostKw) / 100,
            };
            throw reach.Unreachable > 0 ? reach.Explain(refusal) : refusal;
        }

        foreach (var offer in offers.OrderByDescending(offer => offer.Modulation.Objective / offer.AmplitudeKw))
        {
            if (leftKw <= NoticeableKw)
            {
                break;
            }

            var part = offer.AmplitudeKw <= leftKw
                ? offer
                : Offer.Solve(offer.Home, offer.Quarter, offer.Product, offer.Direction, SolverKind.Fast, leftKw);
            if (part.AmplitudeKw > NoticeableKw)
            {
                taken.Add(part);
                leftKw -= part.AmplitudeKw;
            }
        }

        return taken;
    }

    /// <summary>In steps of five minutes, through the payback.</summary>
    private double[] ChangeKw(List<Offer> offers)
    {
        var stepsAQuarter = (int)HeatingProblem.Step.TotalMinutes / ResponseCurve.StepMinutes;
        var quartersKw = Enumerable.Range(0, Product.Quarters).Select(t => offers.Sum(offer => offer.Modulation.DeviationKw[t]));
        return [.. quartersKw.SelectMany(kw => Enumerable.Repeat(kw, stepsAQuarter))];
    }

    private static IEnumerable<Command> Commands(Offer offer)
    {
        var driftK = offer.DriftK();
        return offer.Modulation.Heating.Select((heating, t) => new Command(
            offer.Home.Building.Id, CommandAction.Power, offer.Home.TimeAt(offer.Quarter + t),
            offer.Home.TimeAt(offer.Quarter + t + 1))
        {
            PowerKw = offer.Home.Schedule.Problem.Quarters[offer.Quarter + t].PowerKw(heating),
            HeatsWater = heating.WaterKw > 0,
            DriftK = driftK,
        });
    }
}
