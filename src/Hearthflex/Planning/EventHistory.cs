using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Series;

namespace Hearthflex.Planning;

/// <summary>What the other events, earlier or later, mean for each home of a plan. Times are minutes of its horizon.</summary>
internal sealed class EventHistory
{
    // A daily limit looks 24 hours either way, and the earliest block that it sees may have lasted as long.
    private static readonly Duration LookBack = Duration.FromHours(48), LookAhead = Duration.FromHours(24);

    private readonly Horizon _horizon;
    private readonly ILookup<string, Command> _commands;
    private readonly ILookup<string, Interval> _heldBack;

    /// <param name="span">All in which the plan may give commands.</param>
    public EventHistory(IEnumerable<FlexEvent> events, Horizon horizon, Interval span)
    {
        var measuredHere = new Interval(horizon.Window.Start, horizon.Window.End + FlexEvent.Recovery);
        var near = new Interval(span.Start - LookBack, span.End + LookAhead);
        var commands = new List<Command>();
        var heldBack = new List<(string Home, Interval Period)>();
        foreach (var other in events)
        {
            var start = horizon.Minute(other.Window.Start);
            foreach (var command in other.Commands)
            {
                LastUsed[command.Home] = Math.Max(start, LastUsed.GetValueOrDefault(command.Home, double.MinValue));
            }

            var nearby = other.Commands.Where(command => command.Period().Overlaps(near)).ToList();
            commands.AddRange(nearby);
            Disturbed.UnionWith(
                nearby.Where(command => other.Disturbance(command).Overlaps(measuredHere)).Select(each => each.Home));

            // A control home proves nothing if it is blocked, or still recovering, while its event is measured.
            var measured = new Interval(other.Window.Start - FlexEvent.Recovery, other.Window.End + FlexEvent.Recovery);
            if (other.Status == EventStatus.Planned && measured.Overlaps(span))
            {
                heldBack.AddRange((other.ControlHomes ?? []).Select(home => (home, measured)));
            }
        }

        _horizon = horizon;
        _commands = commands.ToLookup(command => command.Home);
        _heldBack = heldBack.ToLookup(each => each.Home, each => each.Period);
    }

    public Dictionary<string, double> LastUsed { get; } = [];

    /// <summary>The homes that would not behave as usual while this plan is measured.</summary>
    public HashSet<string> Disturbed { get; } = [];

    public MinuteSpan[] Pauses(string home) => _commands.Contains(home) ? InMinutes(ComfortContract.Pauses(_commands[home])) : [];

    /// <summary>When another event has the home, under any command or in its control group.</summary>
    public MinuteSpan[] Taken(string home) =>
        InMinutes(_commands[home].Select(command => command.Period()).Concat(_heldBack[home]));

    private MinuteSpan[] InMinutes(IEnumerable<Interval> periods) =>
        [.. periods.Select(period => new MinuteSpan(_horizon.Minute(period.Start), _horizon.Minute(period.End)))];
}
