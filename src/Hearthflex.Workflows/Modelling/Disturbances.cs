using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>The hours in which events moved each home's load, which no fit may learn from.</summary>
internal static class Disturbances
{
    public static ILookup<string, Interval> ByHome(Store store) => ByHome(store.Events.InEffect());

    public static ILookup<string, Interval> ByHome(IEnumerable<FlexEvent> events) => events
        .SelectMany(flexEvent => flexEvent.Commands.Select(command => (command.Home, Window: flexEvent.Disturbance(command))))
        .ToLookup(pair => pair.Home, pair => pair.Window);
}
