using System.Numerics.Tensors;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation.Physics;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation;

/// <summary>
/// A fleet living through some weather in steps of a minute. It keeps no state: every call replays the same history from
/// the weather's start, and differs from it only by the commands given.
/// </summary>
public sealed class Simulator
{
    private readonly Timeline _timeline;

    /// <summary>Puts a fleet under some weather. Of its commands 88 % are obeyed, 2 to 8 minutes late.</summary>
    /// <param name="fleet">The homes.</param>
    /// <param name="weather">Where it gives no sunshine, clouds are made from the fleet's seed.</param>
    /// <param name="site">Where the fleet stands.</param>
    public Simulator(Fleet fleet, Weather weather, Site? site = null)
    {
        ArgumentNullException.ThrowIfNull(fleet);
        ArgumentNullException.ThrowIfNull(fleet.Mix);
        ArgumentNullException.ThrowIfNull(weather);
        ArgumentNullException.ThrowIfNull(weather.TemperatureC);
        site ??= new Site();
        site.Check();
        fleet.Mix.Check();
        Bounds.Within("number of homes", fleet.Count, 1, 10_000_000);
        Fleet = fleet;
        Weather = weather;
        _timeline = new Timeline(weather, new WeatherMaker(fleet.Seed) { Site = site });
    }

    /// <summary>Runs on weather of its own making.</summary>
    internal Simulator(Fleet fleet, WeatherMaker maker, Interval span)
        : this(fleet, maker.Make(span), maker.Site)
    {
    }

    internal Fleet Fleet { get; }

    internal Weather Weather { get; }

    internal Delivery Delivery { get; init; } = new();

    internal int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>False takes the scalar path, which gives the same result.</summary>
    internal bool Vectorised { get; init; } = true;

    /// <summary>
    /// Each home's history, in order, with the commands played into it; without them it is the exact twin. Homes are
    /// simulated a few batches at a time as they are enumerated, so memory does not grow with the fleet.
    /// </summary>
    public IEnumerable<HomeHistory> Run(Recording? recording = null, IEnumerable<Command>? commands = null)
    {
        recording ??= new Recording();
        recording.Check();
        var window = recording.Window ?? _timeline.Span;
        _timeline.RequireCovers(window, "The window to record");
        var relays = RelaysFor([commands ?? []]);

        // Only whole intervals of the step's UTC grid are recorded.
        var start = (window.Start + recording.Step - Duration.FromTicks(1)).FloorTo(recording.Step);
        var count = Math.Max(0, (int)((window.End - start) / recording.Step));
        var from = _timeline.MinuteOf(start);
        var until = _timeline.MinuteOf(start + recording.Step * count);
        return EachBatch(Record).SelectMany(histories => histories);

        HomeHistory[] Record(BatchRunner runner, int batch)
        {
            var recorder = new Recorder(runner.Homes, recording, start, count, Fleet.Seed);
            var state = runner.Start();
            for (var minute = 0; count > 0 && minute < until; minute++)
            {
                relays.Switch(state, batch, minute);
                runner.Step(state, minute);
                if (minute >= from)
                {
                    recorder.Add(state);
                }
            }

            return recorder.Histories();
        }
    }

    /// <summary>
    /// Plays each event as if it were the only one; they may overlap. One call runs the history once for all of them, so
    /// give them together. The outcomes are in the order of the events.
    /// </summary>
    public IReadOnlyList<EventOutcome> PlaySeparately(IReadOnlyList<FlexEvent> events) => Play(events, inSequence: false);

    /// <summary>
    /// Plays the events in one history, the one that <see cref="Run"/> records for all their commands. Each outcome is the
    /// effect of its event after those that started earlier.
    /// </summary>
    internal IReadOnlyList<EventOutcome> PlayInSequence(IReadOnlyList<FlexEvent> events) => Play(events, inSequence: true);

    private EventOutcome[] Play(IReadOnlyList<FlexEvent> events, bool inSequence)
    {
        Require.NoNulls(events);
        foreach (var flexEvent in events)
        {
            _timeline.RequireCovers(flexEvent.Window, $"Event {flexEvent.Id}");
        }

        var minutes = events.Select(flexEvent => EventPlayer.Minutes(flexEvent, _timeline)).ToArray();
        var order = Enumerable.Range(0, events.Count).OrderBy(i => minutes[i].From).ToArray();
        var relays = RelaysFor(order.Select(i => events[i].Commands));
        var schedule = Array.ConvertAll(order, i => (events[i].Window, minutes[i].From, minutes[i].Until));
        var totals = Array.ConvertAll(minutes, span =>
            new BatchOutcome(
                new double[span.Until - span.From], new double[span.Until - span.From], new HomeOutcome[Fleet.Count]));

        var batches = EachBatch((runner, batch) => new EventPlayer(runner, batch, relays, _timeline, inSequence).Play(schedule));
        foreach (var (batch, outcomes) in batches.Index())
        {
            foreach (var (part, total) in outcomes.Zip(order.Select(i => totals[i])))
            {
                TensorPrimitives.Add(total.BaselineKw, part.BaselineKw, total.BaselineKw.AsSpan());
                TensorPrimitives.Add(total.ChangeKw, part.ChangeKw, total.ChangeKw.AsSpan());
                part.Homes.CopyTo(total.Homes, batch * Column.Homes);
            }
        }

        return [.. totals.Select(Outcome)];

        EventOutcome Outcome(BatchOutcome total, int i) =>
            new(events[i], Curve(i, total.BaselineKw), Curve(i, total.ChangeKw), total.Homes);

        TimeSeries Curve(int i, double[] kw) =>
            new(_timeline.TimeAt(minutes[i].From), Timeline.Minute, Array.ConvertAll(kw, value => (float)value));
    }

    private Relays RelaysFor(IEnumerable<IEnumerable<Command>> plans)
    {
        Delivery.Check();
        return new Relays(plans, Fleet, Delivery, _timeline);
    }

    /// <summary>Results come in the batches' order, so that sums over them do not depend on the threads.</summary>
    private IEnumerable<T> EachBatch<T>(Func<BatchRunner, int, T> work)
    {
        Bounds.Within("number of threads", Threads, 1, 4096);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Threads };
        foreach (var round in Enumerable.Range(0, Fleet.Count).Chunk(Column.Homes).Chunk(2 * Threads))
        {
            var results = new T[round.Length];
            Parallel.For(0, round.Length, options, i =>
            {
                var batch = new Batch(Array.ConvertAll(round[i], index => Fleet[index]), Vectorised);
                results[i] = work(new BatchRunner(batch, _timeline, Fleet.Seed), round[i][0] / Column.Homes);
            });
            foreach (var result in results)
            {
                yield return result;
            }
        }
    }
}
