using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Simulation;

/// <summary>
/// What an event truly did. The curves are totals of the whole fleet for each minute, from an hour before the event or its
/// first command until <see cref="FlexEvent.Recovery"/> after its end or last release, as far as the weather goes.
/// </summary>
/// <param name="BaselineKw">What the meters would have read without the event.</param>
/// <param name="Homes">Every home of the fleet, in order.</param>
internal sealed record EventOutcome(FlexEvent Event, TimeSeries BaselineKw, TimeSeries ChangeKw, IReadOnlyList<HomeOutcome> Homes)
{
    public double ReductionKw => -ChangeKw.Mean(Event.Window);

    /// <summary>The largest mean excess over a <paramref name="step"/> (5 minutes by default) from the event's end on.</summary>
    public double ReboundPeakKw(Duration? step = null)
    {
        var width = step ?? Duration.FromMinutes(5);
        var means = ChangeKw.Resample(Event.Window.End, width, (int)((ChangeKw.End - Event.Window.End) / width));
        return means.Values.ToArray().Append(0).Max();
    }
}

/// <summary>What an event did to one home, over the span of the event's curves.</summary>
/// <param name="Responded">Whether it obeyed a command of this event.</param>
/// <param name="ReductionKw">Its mean reduction over the event's window.</param>
/// <param name="DriftK">How far its rooms went beyond the range they keep in that span when there are no events.</param>
/// <param name="GapK">A stricter measure: the most its rooms differed from those of the same minute without events.</param>
internal readonly record struct HomeOutcome(bool Responded, float ReductionKw, float DriftK, float GapK);
