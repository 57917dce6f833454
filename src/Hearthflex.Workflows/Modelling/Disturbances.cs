using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>The hours in which events moved each home's load, which no fit may learn from.</summary>
internal static class Disturbances
{
    /// <summary>What a command that is given every day leaves to recover after this is part of the home's usual load.</summary>
    private static readonly Duration DailyRecovery = Duration.FromHours(2);

    /// <summary>As <see cref="ByHome(Store)"/>, but standing locks that were imported as events leave more of the day.</summary>
    public static ILookup<string, Interval> ForFits(Store store) => (
        from home in ByHome(store)
        let daily = Daily(home)
        from window in home
        let end = daily.Contains(window) ? window.End - FlexEvent.Recovery + DailyRecovery : window.End
        select (home.Key, Window: new Interval(window.Start, end))).ToLookup(pair => pair.Key, pair => pair.Window);

    /// <summary>Those of a home's disturbances that start a day before or after another.</summary>
    public static HashSet<Interval> Daily(IEnumerable<Interval> windows)
    {
        var day = Duration.FromDays(1);
        var starts = windows.Select(window => window.Start).ToHashSet();
        return [.. windows.Where(window => starts.Contains(window.Start - day) || starts.Contains(window.Start + day))];
    }

    public static ILookup<string, Interval> ByHome(Store store) => ByHome(store.Events.InEffect());

    public static ILookup<string, Interval> ByHome(IEnumerable<FlexEvent> events) => events
        .SelectMany(flexEvent => flexEvent.Commands.Select(command => (command.Home, Window: flexEvent.Disturbance(command))))
        .ToLookup(pair => pair.Home, pair => pair.Window);
}
