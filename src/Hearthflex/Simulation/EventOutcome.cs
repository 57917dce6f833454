using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Simulation;

/// <summary>
/// What an event truly did. The curves are totals of the whole fleet for each minute, from an hour before the event or its first
/// command until 3 hours after its end or last release, as far as the weather goes.
/// </summary>
public sealed record EventOutcome
{
    internal EventOutcome(FlexEvent flexEvent, TimeSeries baselineKw, TimeSeries changeKw, IReadOnlyList<HomeOutcome> homes)
    {
        Event = flexEvent;
        BaselineKw = baselineKw;
        ChangeKw = changeKw;
        Homes = homes;
    }

    /// <summary>The event that was played.</summary>
    public FlexEvent Event { get; }

    /// <summary>What the meters would have read without the event, in kW.</summary>
    public TimeSeries BaselineKw { get; }

    /// <summary>What the event added to that, in kW; negative during a reduction.</summary>
    public TimeSeries ChangeKw { get; }

    /// <summary>Every home of the fleet, in order.</summary>
    public IReadOnlyList<HomeOutcome> Homes { get; }

    /// <summary>The mean reduction over the event's window, in kW.</summary>
    public double ReductionKw => -ChangeKw.Mean(Event.Window);

    /// <summary>
    /// The largest mean excess in kW over a <paramref name="step"/> (5 minutes by default) from the event's end on.
    /// </summary>
    public double ReboundPeakKw(Duration? step = null)
    {
        var width = step ?? Duration.FromMinutes(5);
        ArgumentOutOfRangeException.ThrowIfLessThan(width, Duration.FromMinutes(1), nameof(step));
        var means = ChangeKw.Resample(Event.Window.End, width, (int)((ChangeKw.End - Event.Window.End) / width));
        return means.Values.ToArray().Append(0).Max();
    }
}

/// <summary>What an event did to one home, over the span of the event's curves.</summary>
public readonly record struct HomeOutcome
{
    internal HomeOutcome(bool responded, float reductionKw, float driftK, float gapK)
    {
        Responded = responded;
        ReductionKw = reductionKw;
        DriftK = driftK;
        GapK = gapK;
    }

    /// <summary>Whether it obeyed a command of this event.</summary>
    public bool Responded { get; }

    /// <summary>Its mean reduction over the event's window, in kW.</summary>
    public float ReductionKw { get; }

    /// <summary>How far its rooms went beyond the range they keep in that span when there are no events, in kelvin.</summary>
    public float DriftK { get; }

    /// <summary>
    /// A stricter measure, in kelvin: the most its rooms differed from those of the same minute without events.
    /// </summary>
    public float GapK { get; }
}
