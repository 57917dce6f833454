using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>The hours in which events moved each home's load, which no fit may learn from.</summary>
internal static class Disturbances
{
    /// <summary>What a command that is given every day leaves to recover after this is part of the home's usual load.</summary>
    private static readonly Duration DailyRecovery = Duration.FromHours(2);

    /// <summary>What one home's commands disturb. Those that start a day before or after another leave more of the day.</summary>
    public static IEnumerable<Interval> ForFits(IReadOnlyList<Interval> windows)
    {
        var day = Duration.FromDays(1);
        var starts = windows.Select(window => window.Start).ToHashSet();
        return windows.Select(window => starts.Contains(window.Start - day) || starts.Contains(window.Start + day)
            ? new Interval(window.Start, window.End - FlexEvent.Recovery + DailyRecovery) : window);
    }

    public static ILookup<string, Interval> ByHome(Store store) => ByHome(store.Events.InEffect());

    public static ILookup<string, Interval> ByHome(IEnumerable<FlexEvent> events) => events
        .SelectMany(flexEvent => flexEvent.Commands.Select(command => (command.Home, Window: flexEvent.Disturbance(command))))
        .ToLookup(pair => pair.Home, pair => pair.Window);
}
