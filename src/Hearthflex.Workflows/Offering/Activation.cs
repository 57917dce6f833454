using System.Text.Json;
using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using NodaTime.Serialization.SystemTextJson;

namespace Hearthflex.Workflows.Offering;

/// <summary>An offer that was taken: an event of power setpoints, and the baselines that they depart from.</summary>
/// <param name="Baselines">For each building, through the day and its look-ahead.</param>
internal sealed record Activation(
    string Event, double AmplitudeKw, DayRequest Request, IReadOnlyList<Building> Buildings, IReadOnlyList<Heating[]> Baselines)
{
    private static readonly JsonSerializerOptions Json = new JsonSerializerOptions().ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);

    public static Activation? Find(Store store, string id) =>
        store.Settings.Get($"activation:{id}") is { } json ? JsonSerializer.Deserialize<Activation>(json, Json) : null;

    /// <summary>Takes the homes with the least payback for their amplitude, the last of them in part.</summary>
    /// <param name="wantedKw">Null takes all that is offered.</param>
    public static (Activation Activation, FlexEvent Event) Run(
        Store store, Schedules schedules, Service service, Instant start, Direction direction, double? wantedKw)
    {
        var quarter = (start - schedules.Homes[0].TimeAt(0)) / HeatingProblem.Step;
        if (quarter % 1 != 0 || quarter < 0 || quarter >= schedules.Quarters || wantedKw is not (null or > 0))
        {
            throw new InputException(
                $"Give --activate a quarter-hour of {schedules.Request.Day:uuuu-MM-dd}, and --kw more than 0 or none.");
        }

        (Activation, FlexEvent)? result = null;
        store.Transaction(() =>
        {
            var events = store.Events.All();
            var span = new Interval(start, start + HeatingProblem.Step * service.Quarters);
            var busy = events.Where(other => other.Status != EventStatus.Cancelled)
                .SelectMany(other => other.Commands.Where(command => other.Disturbance(command).Overlaps(span)))
                .Select(command => command.Home).ToHashSet();
            var free = schedules.Homes.Where(home => !busy.Contains(home.Building.Id)
                && store.Homes.Find(home.Building.Id)?.IsAvailable(span, schedules.Inputs.Zone) != false);
            var taken = Choose(
                [.. free.Select(home => Offer.Solve(home, (int)quarter, service, direction, SolverKind.Fast))], wantedKw);
            var name = $"{start.InZone(schedules.Inputs.Zone):uuuuMMdd-HHmm}-offer";
            var id = Enumerable.Range(1, events.Count + 1).Select(n => n == 1 ? name : $"{name}-{n}")
                .First(free => events.All(other => other.Id != free));
            var flexEvent = new FlexEvent(
                id, new Interval(start, start + HeatingProblem.Step * service.Modulation), [.. taken.SelectMany(Commands)], null,
                EventStatus.Planned, direction);
            var activation = new Activation(
                id, taken.Sum(offer => offer.AmplitudeKw), schedules.Request, [.. schedules.Homes.Select(home => home.Building)],
                [.. schedules.Homes.Select(home => home.Schedule.Heating)]);
            store.Homes.Ensure(activation.Buildings.Select(building => building.Id));
            store.Events.Save(flexEvent);
            store.Settings.Set($"activation:{id}", JsonSerializer.Serialize(activation, Json));
            result = (activation, flexEvent);
        });
        return result!.Value;
    }

    private static List<Offer> Choose(List<Offer> offers, double? wantedKw)
    {
        const double NoticeableKw = 1e-3;
        var taken = new List<Offer>();
        var leftKw = wantedKw ?? double.PositiveInfinity;
        var mostKw = offers.Sum(offer => offer.AmplitudeKw);
        if (mostKw < NoticeableKw || wantedKw > mostKw + NoticeableKw)
        {
            throw new CannotMeetException(
                $"The homes that are free then offer {mostKw:0.##} kW. Ask for no more, or choose another time or service.")
            {
                Limit = "load",
                LargestTargetKw = Math.Floor(100 * mostKw) / 100,
            };
        }

        foreach (var offer in offers.Where(offer => offer.AmplitudeKw > NoticeableKw)
            .OrderByDescending(offer => offer.Modulation.Objective / offer.AmplitudeKw))
        {
            if (leftKw > NoticeableKw
                && (offer.AmplitudeKw <= leftKw ? offer : Offer.Solve(offer.Home, offer.Quarter, offer.Service, offer.Direction,
                    SolverKind.Fast, leftKw)) is { AmplitudeKw: > NoticeableKw } part)
            {
                taken.Add(part);
                leftKw -= part.AmplitudeKw;
            }
        }

        return taken;
    }

    private static IEnumerable<Command> Commands(Offer offer) => offer.Modulation.Heating.Select((heating, t) =>
        new Command(offer.Home.Building.Id, CommandAction.Power, offer.Home.TimeAt(offer.Quarter + t),
            offer.Home.TimeAt(offer.Quarter + t + 1))
        {
            PowerKw = offer.Home.Schedule.Problem.Quarters[offer.Quarter + t].PowerKw(heating),
            HeatsWater = heating.WaterKw > 0,
        });
}
