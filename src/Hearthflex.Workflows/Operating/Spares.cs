using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Operating;

internal static class Spares
{
    private static readonly Duration LeastUseful = Duration.FromMinutes(10);

    /// <summary>
    /// Plans the lost homes' share of the promise for the rest of the event, on homes that it has not used, and orders it. Where
    /// that would pass the plan's rebound limit, it orders a part or nothing.
    /// </summary>
    /// <param name="canReach">Whether a home's device takes a command.</param>
    public static void Add(Store store, string id, IReadOnlyList<Order> lost, Func<Home, Command, bool> canReach, Instant now)
    {
        var details = StoredEvents.Show(store, id);

        // Only the planner can choose further homes.
        if (details is not { Plan: { } plan, Event: { Status: EventStatus.Planned } flexEvent }
            || details.Origin is not (Origin.Plan or Origin.OpenAdr))
        {
            return;
        }

        var soonest = (now + plan.Request.Event.Obedience.Delay).ToUnixTimeSeconds();
        var start = Instant.Max(flexEvent.Window.Start, Instant.FromUnixTimeSeconds(soonest - soonest % 300 + 300));
        var end = flexEvent.Window.End;
        var lostHomes = lost.Where(order => order.Command.From < end && order.Command.Until > start)
            .DistinctBy(order => order.Command.Home).Count();
        var used = flexEvent.Commands.Select(command => command.Home).Concat(flexEvent.ControlHomes ?? []).ToHashSet();
        var allowed = plan.Homes?.ToHashSet();
        var free = store.Homes.All(plan.Group)
            .Where(home => !used.Contains(home.Id) && allowed?.Contains(home.Id) != false
                && canReach(home, new(home.Id, CommandAction.Block, now, end)))
            .Select(home => home.Id).ToList();
        if (lostHomes == 0 || free.Count == 0 || end - start < LeastUseful || plan.PromisedKw <= 0)
        {
            return;
        }

        var request = new PlanRequest(plan.Request.Event with { Window = new Interval(start, end) })
        {
            TargetKw = plan.Forecast.ReductionKw.Mean * lostHomes / details.TreatedHomes,
            Confidence = 0.5,
            ControlShare = 0,
            Release = plan.Request.Release == Release.Together ? Release.Together : Release.Staggered,
            Seed = plan.Request.Seed,
        };
        IReadOnlyList<Command>? Plan(PlanRequest wish)
        {
            try
            {
                var spares = new PlanEvent(
                    wish)
                { TemperatureC = plan.SteadyTemperatureC, Homes = free, PartOf = [id], DryRun = true };
                return spares.Run(store).Event.Commands;
            }
            catch (CannotMeetException)
            {
                return null;
            }
        }

        var commands = Plan(request) ?? Plan(request with { TargetKw = null }) ?? [];
        if (plan.Request.MaxReboundKw is { } limitKw && commands.Count > 0)
        {
            var reboundKw = ReboundWith(store, flexEvent, plan, lost);
            while (commands.Count > 0 && reboundKw(commands) > limitKw)
            {
                commands = FirstHalf(commands);
            }
        }

        if (!TryOrder(store, id, commands))
        {
            Add(store, id, lost, canReach, now);
        }
    }

    /// <returns>False if one of the homes was erased meanwhile, or another server made it a spare.</returns>
    public static bool TryOrder(Store store, string id, IReadOnlyList<Command> commands)
    {
        var homes = commands.Select(command => command.Home).ToHashSet();
        var areFree = false;
        store.Transaction(Subject.Homes, () => store.Transaction(Subject.Orders, () =>
        {
            var orders = store.Orders.Of(id);
            areFree = !orders.Exists(order => order.IsSpare && homes.Contains(order.Command.Home))
                && store.Homes.Among(homes).Count == homes.Count;

            // Everything may have been released meanwhile.
            if (areFree && !orders.Exists(order => order.Reason == OrderReason.AllReleased))
            {
                store.Events.AddCommands(id, orders.Count, commands);
                store.Orders.Save(commands.Select((command, i) => new Order(id, orders.Count + i, command) { IsSpare = true }));
            }
        }));
        return areFree;
    }

    /// <summary>The rebound peak that can be promised for what is left of the event together with some more commands.</summary>
    private static Func<IReadOnlyList<Command>, double> ReboundWith(
        Store store, FlexEvent flexEvent, PlanRecord plan, IReadOnlyList<Order> lost)
    {
        var unanswered = lost.Where(order => order.ConfirmedAt is null).Select(order => order.Number).ToHashSet();
        var left = store.Orders.Of(flexEvent.Id)
            .Where(order => order.State is not (OrderState.Skipped or OrderState.Failed) && !unanswered.Contains(order.Number))
            .Select(order => order.Command with { Until = order.EndedAt ?? order.Command.Until }).ToList();
        var request = plan.Request.Event;
        var portfolio = new Portfolio(store, Forecasts.MethodOf(request.Model), plan.Group, Present(store, plan.Homes));
        var homes = StoredCalibration.Apply(
            store, PlanEvent.Modelled(portfolio, request.Window, plan.SteadyTemperatureC), request);

        // The paper's forecast knows no staggered release, so a plan is always judged by ours.
        return more => Forecaster
            .Replay(homes, flexEvent with { Commands = [.. left, .. more] }, request with { Model = ForecastModel.Auto },
                ResponseCurve.StepMinutes)
            .ReboundPeakKw.Quantile(plan.Request.Confidence);
    }

    // A home of the plan may have been erased since.
    private static List<string>? Present(Store store, IReadOnlyCollection<string>? homes) =>
        homes is null ? null : store.Homes.Among(homes).ConvertAll(home => home.Id);

    private static List<Command> FirstHalf(IReadOnlyList<Command> commands)
    {
        var homes = commands.Select(command => command.Home).Distinct().ToList();
        var kept = homes.Take(homes.Count / 2).ToHashSet();
        return [.. commands.Where(command => kept.Contains(command.Home))];
    }
}
