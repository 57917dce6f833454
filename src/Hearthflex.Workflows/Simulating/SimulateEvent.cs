using Hearthflex.Comfort;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Exporting;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Simulating;

/// <summary>Plays a stored event on simulated homes, after the stored events that start earlier.</summary>
internal sealed class SimulateEvent
{
    private readonly Store _store;
    private readonly Scenario _scenario;
    private readonly FlexEvent _event;

    /// <param name="scenario">Null takes the one that the store remembers.</param>
    public SimulateEvent(Store store, string id, Scenario? scenario = null)
    {
        _store = store;
        _event = store.Events.Find(id) ?? throw new InputException($"The store has no event '{id}'. See {Remedy.ListEvents}.");
        _scenario = scenario ?? Scenario.Of(store)
            ?? throw new InputException(
                $"The store knows no simulation. Give {Input.Portfolio} the folder that 'simulate portfolio' wrote.");
        if (_event.Status == EventStatus.Cancelled)
        {
            throw new InputException($"Event '{id}' was cancelled. Plan it again to play it.");
        }

        Check(_event);
        RequireSameHomes();
    }

    public PlayedEvent Play()
    {
        List<FlexEvent> events = [.. EventsBefore(End(_event)).OrderBy(Start).TakeWhile(other => other.Id != _event.Id), _event];
        var outcome = _scenario.Simulator(events.Max(End)).PlayInSequence(events)[^1];
        var fleet = _scenario.Fleet;
        var known = _store.Homes.All().ToDictionary(home => home.Id);
        var plan = StoredEvents.Show(_store, _event.Id).Plan;
        var flexibility = plan?.Request.Event.Flexibility;
        var homes = _event.Commands.Select(command => command.Home).Distinct().Order(StringComparer.Ordinal).Select(id =>
        {
            var index = fleet.IndexOf(id);
            var home = outcome.Homes[index];
            var allowedK = ComfortContract.DriftK(known.GetValueOrDefault(id) ?? new Home(id), flexibility);
            return new HomeDrift(id, fleet[index].Kind, home.Responded, home.ReductionKw, home.DriftK, allowedK);
        });
        return new PlayedEvent(outcome, plan?.Forecast, [.. homes], [.. events.SkipLast(1).Select(other => other.Id)]);
    }

    /// <summary>
    /// Records the meters until the midnight after the event's recovery, with every stored event up to then, so that recording
    /// one event never undoes another. Gives the number of readings.
    /// </summary>
    /// <param name="file">Takes the readings from the first day on. Without it, only those that can be new are made.</param>
    /// <param name="import">Whether the store takes them, and the weather that it lacks for them.</param>
    public long Record(string? file, bool import, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        if (file is not null)
        {
            Export.RefuseStore(file);
        }

        var history = _scenario.History;
        var zone = _scenario.Site.Zone;
        Instant Midnight(Instant time, int days) => zone.AtStartOfDay(time.InZone(zone).Date.PlusDays(days)).ToInstant();
        var until = Instant.Max(history.End, Midnight(End(_event) - Duration.Epsilon, 1));
        var events = EventsBefore(until);
        var simulator = _scenario.Simulator(Instant.Max(until, events.Max(End)) + Duration.FromDays(1));
        var from = file is null ? Instant.Min(history.End, Midnight(events.Min(Start), 0)) : history.Start;
        var recording =
            _scenario.Recording with { Window = new Interval(from, Instant.Min(until, simulator.Weather.TemperatureC.End)) };
        var scratch = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            var meter = file ?? Path.Combine(scratch.FullName, "meter.csv");
            var weather = Path.Combine(scratch.FullName, "weather.csv");
            var homes = simulator.Run(recording, events.SelectMany(other => other.Commands));
            var readings =
                SimulatedFiles.Meter(
                    meter, homes, home => progress?.Invoke((double)home.Home.Index / _scenario.Homes), cancellation);
            if (import)
            {
                _store.Transaction(() =>
                {
                    Import.Run(_store, DataKind.Meter, [meter], new ImportOptions(), null, cancellation);
                    if (_scenario.Weather is null && until > _scenario.Midnight(_scenario.Days + SimulatePortfolio.DaysAhead))
                    {
                        SimulatedFiles.Weather(weather, _scenario, simulator.Weather, cancellation);
                        Import.Run(_store, DataKind.Weather, [weather], new ImportOptions(), null, cancellation);
                    }

                    _scenario.Keep(_store);
                });
            }

            return readings;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Instant Start(FlexEvent flexEvent) =>
        flexEvent.Commands.Select(command => command.From).Append(flexEvent.Window.Start).Min();

    private static Instant End(FlexEvent flexEvent) =>
        flexEvent.Commands.Select(command => command.Until).Append(flexEvent.Window.End).Max() + FlexEvent.Recovery;

    private List<FlexEvent> EventsBefore(Instant time)
    {
        var events = _store.Events.All()
            .Where(other => other.Status != EventStatus.Cancelled && Start(other) < time && End(other) > _scenario.History.Start)
            .ToList();
        events.ForEach(Check);
        return events;
    }

    private void Check(FlexEvent flexEvent)
    {
        var start = _scenario.History.Start;
        var end = _scenario.Weather is { } kept
            ? start + Duration.FromSeconds(kept.StepSeconds) * kept.TemperatureC.Length
            : _scenario.Midnight(_scenario.Days + Scenario.MostDays);
        if (Start(flexEvent) < start || End(flexEvent) > end)
        {
            throw new InputException(
                $"Event '{flexEvent.Id}' with its recovery ({Start(flexEvent)} to {End(flexEvent)}) is outside the "
                + $"simulation's weather ({start} to {end}). Cancel it and plan one within that time.");
        }

        try
        {
            var fleet = _scenario.Fleet;
            flexEvent.Commands.ToList().ForEach(command => fleet.IndexOf(command.Home));
        }
        catch (InputException error)
        {
            throw new InputException(
                $"Event '{flexEvent.Id}' cannot be played. "
                + $"{Problem.Of(error)} Cancel it, or give its own {Input.Portfolio}.", error);
        }
    }

    /// <summary>
    /// All simulations name their homes alike, so the first home's first day tells whether the store holds this one.
    /// </summary>
    private void RequireSameHomes()
    {
        var start = _scenario.History.Start;
        var until = EventsBefore(_scenario.Midnight(1)).Select(Start).Append(_scenario.Midnight(1)).Min();
        var made = (_scenario with { Homes = 1 }).Simulator(until)
            .Run(_scenario.Recording with { Window = new Interval(start, until) }).Single().Meter;
        var stored = _store.Readings.Read(made.Home)?.Kw.Resample(made.Kw.Start, made.Kw.Step, made.Kw.Count);
        var wattHourKw = 0.001 / made.Kw.Step.TotalHours;
        if (Scenario.Of(_store) is { } known ? known.ToJson() != _scenario.ToJson()
            : stored is not null && Enumerable.Range(0, stored.Count).Any(i => Math.Abs(stored[i] - made.Kw[i]) > wattHourKw))
        {
            throw new InputException(
                $"The store's readings are not those of this simulation. Give {Input.Portfolio} the folder they came from.");
        }
    }
}
