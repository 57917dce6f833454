using System.Numerics.Tensors;
using Hearthflex.Planning;
using Hearthflex.Simulation.Physics;

namespace Hearthflex.Simulation;

/// <summary>One batch's share of an <see cref="EventOutcome"/>.</summary>
internal sealed record BatchOutcome(double[] BaselineKw, double[] ChangeKw, HomeOutcome[] Homes);

/// <summary>Runs one batch through its history once, and branches off from it for each event.</summary>
/// <param name="inSequence">Whether the history keeps the events, so that each finds the homes as earlier ones left them.</param>
internal sealed class EventPlayer(BatchRunner runner, int batch, Relays relays, Timeline timeline, bool inSequence)
{
    private static readonly Duration Lead = Duration.FromHours(1);

    /// <summary>The minutes for which an event is followed.</summary>
    public static (int From, int Until) Minutes(FlexEvent flexEvent, Timeline timeline)
    {
        var start = flexEvent.Commands.Select(command => command.From).Append(flexEvent.Window.Start).Min() - Lead;
        var end = flexEvent.Commands.Select(command => command.Until).Append(flexEvent.Window.End).Max() + FlexEvent.Recovery;
        return (timeline.MinuteOf(Instant.Max(start, timeline.Span.Start)),
            timeline.MinuteOf(Instant.Min(end, timeline.Span.End)));
    }

    /// <param name="events">In order of their first minute, which is also the order of the relays' plans.</param>
    public BatchOutcome[] Play(IReadOnlyList<(Interval Window, int From, int Until)> events)
    {
        var outcomes = new BatchOutcome[events.Count];
        var quiet = runner.Start();
        var history = inSequence ? quiet.Copy() : null;
        var minute = 0;
        foreach (var (plan, (window, from, until)) in events.Index())
        {
            for (; minute < from; minute++)
            {
                runner.Step(quiet, minute);
                StepHistory(history, minute, plan);
            }

            outcomes[plan] = Branch(plan, window, from, until, quiet.Copy(), history?.Copy());
        }

        return outcomes;
    }

    private void StepHistory(BatchState? history, int minute, int beforePlan)
    {
        if (history is not null)
        {
            relays.Switch(history, batch, minute, lastPlan: beforePlan - 1);
            runner.Step(history, minute);
        }
    }

    /// <summary>Power is compared with the twin that lacks only this event, comfort with the one that had none.</summary>
    private BatchOutcome Branch(int plan, Interval window, int from, int until, BatchState quiet, BatchState? history)
    {
        var twin = history ?? quiet;
        var played = twin.Copy();
        var start = timeline.MinuteOf(window.Start);
        var end = timeline.MinuteOf(window.End);
        var baselineKw = new double[until - from];
        var changeKw = new double[until - from];
        var comfort = new Comfort(quiet);
        var shed = default(Column);
        for (var minute = from; minute < until; minute++)
        {
            runner.Step(quiet, minute);
            StepHistory(history, minute, plan);
            relays.Switch(played, batch, minute, inSequence ? 0 : plan, plan);
            runner.Step(played, minute);
            comfort.Add(played, quiet);

            // Summed home by home, as a vector sum would depend on the vector's width.
            var baseline = 0.0;
            var total = 0.0;
            for (var i = 0; i < runner.Homes.Length; i++)
            {
                var change = played.MeterKw[i] - twin.MeterKw[i];
                baseline += twin.MeterKw[i];
                total += change;
                shed[i] -= minute >= start && minute < end ? change : 0;
            }

            baselineKw[minute - from] = baseline;
            changeKw[minute - from] = total;
        }

        var homes = runner.Homes.Select((home, i) => new HomeOutcome(
            relays.Responded(plan, home.Index), shed[i] / Math.Max(1, end - start), comfort.DriftK(i), comfort.GapK(i)));
        return new BatchOutcome(baselineKw, changeKw, [.. homes]);
    }

    private sealed class Comfort(BatchState start)
    {
        private Column _lowest = start.RoomC, _highest = start.RoomC, _usualLowest = start.RoomC, _usualHighest = start.RoomC;
        private Column _gap;

        public float DriftK(int i) => Math.Max(0, Math.Max(_usualLowest[i] - _lowest[i], _highest[i] - _usualHighest[i]));

        public float GapK(int i) => Math.Abs(_gap[i]);

        public void Add(BatchState played, BatchState quiet)
        {
            TensorPrimitives.Min(_lowest, played.RoomC, _lowest);
            TensorPrimitives.Max(_highest, played.RoomC, _highest);
            TensorPrimitives.Min(_usualLowest, quiet.RoomC, _usualLowest);
            TensorPrimitives.Max(_usualHighest, quiet.RoomC, _usualHighest);
            var gap = default(Column);
            TensorPrimitives.Subtract(played.RoomC, quiet.RoomC, gap);
            TensorPrimitives.MaxMagnitude(_gap, gap, _gap);
        }
    }
}
