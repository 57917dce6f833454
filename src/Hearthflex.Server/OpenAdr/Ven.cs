using System.Text.Json;
using Hearthflex.Series;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Server.OpenAdr;

/// <summary>Keeps the store's plans in step with a VTN's events. While the VTN cannot be read, nothing changes.</summary>
internal sealed class Ven(Store store, VenOptions options, IClock clock, ILogger logger) : IDisposable
{
    private const string Who = "OpenADR";
    private static readonly Duration Horizon = Duration.FromHours(36), Retry = Duration.FromMinutes(5),
        Reported = Duration.FromDays(14);

    private readonly VtnClient _vtn = new(options, clock);
    private readonly Dictionary<string, (string Outcome, Instant Time)> _told = [];

    public async Task Poll(CancellationToken cancellation)
    {
        var events = await Fetch(cancellation);
        var now = clock.GetCurrentInstant();
        var signals = Signal.Prevailing(events.SelectMany(read => read.Signals).Where(signal => signal.Window.End > now));
        var plans = store.Vtn.Plans(endingAfter: now);

        // Only what is still to come counts: an event that has displaced another's beginning changes nothing once it is over.
        bool Answers(VtnPlan plan, Signal signal) =>
            (plan.VtnEvent, plan.Terms, plan.Window.End) == (signal.Event.Id, signal.Terms, signal.Window.End)
            && Instant.Max(plan.Window.Start, now) == Instant.Max(signal.Window.Start, now);
        foreach (var plan in plans.Where(plan => !signals.Exists(signal => Answers(plan, signal))))
        {
            Withdraw(plan, now);
        }

        foreach (var signal in signals.Where(
            signal => signal.Window.Start < now + Horizon && !plans.Exists(plan => Answers(plan, signal))))
        {
            await Attempt(
                $"event {signal.Event.Id}: {signal.Terms} in {signal.Window}",
                () => Task.FromResult<string?>(
                    new SignalPlanner(store, signal.Event.Id).Plan(signal, clock.GetCurrentInstant(), cancellation)));
        }

        var reporter = new Reporter(store, _vtn, options.ClientId);
        var made = store.Vtn.Plans(now - Reported * 2).ToLookup(plan => plan.VtnEvent);
        foreach (var read in events.Where(
            read => options.SendsReports && read.Slots.Exists(slot => slot.Window.End > now - Reported)))
        {
            foreach (var asked in read.Event.ReportDescriptors ?? [])
            {
                await Attempt(
                    $"event {read.Event.Id}: report {asked.PayloadType} {asked.Units}".TrimEnd(),
                    () => reporter.Send(read, asked, made[read.Event.Id], new Interval(now, now + Horizon), cancellation));
            }
        }

        foreach (var old in _told.Where(told => told.Value.Time < now - Reported).ToList())
        {
            _told.Remove(old.Key);
        }
    }

    public void Dispose() => _vtn.Dispose();

    private async Task<List<ReadEvent>> Fetch(CancellationToken cancellation)
    {
        var listed = new Dictionary<string, JsonElement>();
        foreach (var program in options.Programs)
        {
            foreach (var (id, json) in await _vtn.Events(program, cancellation))
            {
                listed[id] = json;
            }
        }

        // An event can slip between two pages when another is deleted, so it is asked for by name before it counts as gone.
        foreach (var id in store.Vtn.Plans(clock.GetCurrentInstant()).Select(plan => plan.VtnEvent).Except(listed.Keys).ToList())
        {
            if (await _vtn.Event(id, cancellation) is { } json)
            {
                listed[id] = json;
            }
        }

        return [.. listed.Select(each => Read(each.Key, each.Value)).OfType<ReadEvent>()];
    }

    private ReadEvent? Read(string id, JsonElement json)
    {
        // A fault of the store has a cause and is let through: it must not look like a bad event, whose plans are cancelled.
        try
        {
            var vtnEvent = json.Deserialize<VtnEvent>(VtnJson.Options)!;
            var program = options.Programs.FirstOrDefault(program => program.Id == vtnEvent.ProgramId)
                ?? throw new InputException($"Its program '{vtnEvent.ProgramId}' is not in {Input.VtnPrograms}.");
            if (vtnEvent.Targets is { Count: > 0 } targets && !targets.Intersect(program.Targets).Any())
            {
                throw new InputException(
                    $"It is for {string.Join(", ", targets)}. If that is us, add it to the program's targets.");
            }

            if (vtnEvent.Intervals?.Any(interval => interval?.Payloads.Contains(null!) != false) == true
                || vtnEvent.PayloadDescriptors?.Contains(null!) == true || vtnEvent.ReportDescriptors?.Contains(null!) == true)
            {
                throw new InputException("One of its lists holds a null.");
            }

            var changed = Instant.FromDateTimeOffset(vtnEvent.ModificationDateTime).FloorTo(Duration.FromMinutes(1));
            var slots = Timetable.Of(vtnEvent, options.ClientId, () => store.Vtn.KeepFirstStart(id, changed));
            return new ReadEvent(vtnEvent, program, slots, Signal.Of(vtnEvent, program, slots));
        }
        catch (Exception fault)
            when (fault is JsonException or InputException { InnerException: null }
                or OverflowException or ArgumentOutOfRangeException)
        {
            Tell($"event {id}", $"Ignored. {options.HostWording.Say(Problem.Of(fault))}");
            return null;
        }
    }

    private void Withdraw(VtnPlan plan, Instant now)
    {
        // A plan that has run its course before its signal ends is still to be verified and reported.
        if (StoredEvents.Show(store, plan.Plan).Event.Window.End <= now)
        {
            return;
        }

        store.Transaction(() =>
        {
            StoredEvents.Cancel(store, plan.Plan);
            store.Vtn.Remove(plan);
        });

        // Its homes are free again, so what was refused may now succeed.
        _told.Clear();
        Tell($"event {plan.VtnEvent}", $"Cancelled {plan.Plan}, as the event was changed, cancelled or outranked.");
    }

    /// <summary>Work that has had an outcome waits before it is tried again, and its failure stops no other.</summary>
    private async Task Attempt(string what, Func<Task<string?>> work)
    {
        if (_told.TryGetValue(what, out var last) && last.Time + Retry > clock.GetCurrentInstant())
        {
            return;
        }

        try
        {
            if (await work() is { } outcome)
            {
                Tell(what, outcome);
            }
        }
        catch (Exception fault) when (fault is InputException or CannotMeetException or HttpRequestException)
        {
            Tell(what, $"Failed. {options.HostWording.Say(Problem.Of(fault))}");
        }
    }

    private void Tell(string what, string outcome)
    {
        var now = clock.GetCurrentInstant();
        if (_told.GetValueOrDefault(what).Outcome != outcome)
        {
            logger.Did(Who, what, outcome);
            store.Audit.Add(now, Who, what, outcome);
        }

        _told[what] = (outcome, now);
    }
}
