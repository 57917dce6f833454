using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Learning;

/// <summary>A verified decrease, with all that can be learnt from.</summary>
/// <param name="Homes">The homes that were commanded and measured, whether or not they have a model.</param>
/// <param name="ChangeKw">Their measured change from the baseline, at the meters' interval, from before the event through its
/// recovery.</param>
/// <param name="RecentBlocks">Their mean number of other blocks in the 24 hours before.</param>
internal sealed record PastEvent(
    FlexEvent Event, IReadOnlyList<ModelledHome> Homes, TimeSeries ChangeKw, Estimate ReductionKw, double RecentBlocks)
{
    public Instant Middle => Event.Window.Start + Event.Window.Duration / 2;

    public double TemperatureC => Sample.Mean([.. Homes.Take(500).Select(home => home.Climate.At(Middle).TemperatureC)]);

    public double HourOfDay => HourOfDayAt(Event.Window, Homes[0].Climate.Zone);

    /// <summary>The commands of <see cref="Homes"/>.</summary>
    public IReadOnlyList<Command> Commands { get; } = CommandsOf(Homes, Event);

    /// <summary>The local time in the middle of an event, in hours.</summary>
    public static double HourOfDayAt(Interval window, DateTimeZone zone) =>
        (window.Start + window.Duration / 2).InZone(zone).TickOfDay / (double)NodaConstants.TicksPerHour;

    private static Command[] CommandsOf(IReadOnlyList<ModelledHome> homes, FlexEvent flexEvent)
    {
        var ids = homes.Select(home => home.Home.Id).ToHashSet();
        return [.. flexEvent.Commands.Where(command => ids.Contains(command.Home))];
    }
}
