using Hearthflex.Buildings;
using Hearthflex.Formats.Tables;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Exporting;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Offering;

/// <summary>
/// Plays an activation's setpoints, with those of the day's other activations, on the buildings' own equations.
/// </summary>
internal sealed class PlayActivation
{
    /// <summary>Quiet days to record before the event, which a baseline needs.</summary>
    private const int QuietDays = 8;

    private readonly Store _store;
    private readonly Activation _activation;
    private readonly DayInputs _inputs;
    private readonly List<(Schedule Twin, Schedule Played)> _homes;

    public PlayActivation(Store store, Activation activation)
    {
        var request = activation.Request;
        var events = store.Events.InEffect();
        var span = Scheduler.Span(request.Day, DateTimeZoneProviders.Tzdb[request.Zone]);
        _store = store;
        _activation = activation;
        Event = events.Find(other => other.Id == activation.Event)
            ?? throw new InputException($"Event '{activation.Event}' was cancelled. Activate the offer again.");
        _inputs = new DayInputs(store, request, new Interval(span.Start - Duration.FromDays(QuietDays), span.End));
        var setpoints = events.SelectMany(other => other.Commands.Select(command => (other.Id, Command: command)))
            .Where(each => each.Command.Action == CommandAction.Power).ToLookup(each => each.Command.Home);
        var climates = activation.Buildings.Select(_inputs.Climate).ToList();
        _homes =
        [
            .. activation.Buildings.AsParallel().AsOrdered().Select((building, i) =>
            {
                var problem = Scheduler.Problem(building, climates[i], request.Day, _inputs.Price);
                Schedule With(Func<string, bool> take) => Obey(
                    problem, activation.Baselines[i],
                    setpoints[building.Id].Where(each => take(each.Id)).Select(each => each.Command));
                return (With(id => id != Event.Id), With(_ => true));
            }),
        ];
    }

    public FlexEvent Event { get; }

    /// <summary>The change of consumption in each quarter-hour that the event commands.</summary>
    public List<(Instant Time, double ChangeKw)> Curve()
    {
        double ChangeKw(int quarter) => _homes.Sum(home => home.Played.PowerKw(quarter) - home.Twin.PowerKw(quarter));
        return [.. Event.Commands.Select(command => command.From).Distinct().Order().Select(
            time => (time, ChangeKw(QuarterOf(time))))];
    }

    /// <summary>The furthest that any room ends a quarter-hour beyond its limits, over what it would have anyway.</summary>
    public double LargestDriftK() => _homes.Max(home => Enumerable.Range(0, home.Played.Heating.Length)
        .Max(t => Math.Max(0, Math.Abs(home.Played.AirExcessK(t)) - Math.Abs(home.Twin.AirExcessK(t)))));

    /// <summary>Writes or imports the meters, from some quiet days before the event through its day's look-ahead.</summary>
    public long Record(string? file, bool import, CancellationToken cancellation = default)
    {
        var path = file ?? Path.GetTempFileName();
        var climates = _activation.Buildings.Select(_inputs.Climate).ToList();
        Export.RefuseStore(path);
        try
        {
            var rows = _activation.Buildings.AsParallel().AsOrdered().WithCancellation(cancellation).SelectMany((building, i) =>
                Scheduler.Loosely(building, climates[i], _homes[i].Played.Problem.Start, QuietDays, _inputs.Price)
                    .Append(_homes[i].Played)
                    .SelectMany(schedule => schedule.Heating.Select((_, t) => new object?[]
                    {
                        building.Id, schedule.Problem.Start + HeatingProblem.Step * t,
                        Math.Round((schedule.PowerKw(t) + schedule.Problem.Quarters[t].OtherKw) * HeatingProblem.Hours, 4),
                    })));
            var count = TableWriter.Write(path, ["home", "time", "kwh"], rows, cancellation);
            if (import)
            {
                Import.Run(_store, DataKind.Meter, [path], new ImportOptions(), null, cancellation);
            }

            return count;
        }
        finally
        {
            if (file is null)
            {
                File.Delete(path);
            }
        }
    }

    private static Schedule Obey(HeatingProblem problem, Heating[] baseline, IEnumerable<Command> commands)
    {
        Heating[] heating = [.. baseline];
        foreach (var command in commands)
        {
            if ((int)((command.From - problem.Start) / HeatingProblem.Step) is >= 0 and var t && t < heating.Length)
            {
                var quarter = problem.Quarters[t];
                var kw = command.PowerKw!.Value;
                heating[t] = command.HeatsWater == true && quarter.Water is { } water
                    ? new(0, water.HeatKw(kw)) : new(quarter.Space.HeatKw(kw), 0);
            }
        }

        return new Schedule(problem, heating);
    }

    private int QuarterOf(Instant time) => (int)((time - _homes[0].Played.Problem.Start) / HeatingProblem.Step);
}
