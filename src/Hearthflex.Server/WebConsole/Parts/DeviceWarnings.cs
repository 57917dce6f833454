using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Parts;

internal static class DeviceWarnings
{
    /// <summary>
    /// A warning for each reason that commands would be skipped for their devices. A plan does not look at those.
    /// </summary>
    public static List<string> Of(Store store, IDevices devices, IEnumerable<Command> commands)
    {
        var homes = store.Homes.All().ToDictionary(home => home.Id);
        var refusals = commands.DistinctBy(command => command.Home)
            .Select(command => homes.TryGetValue(command.Home, out var home) ? devices.Refusal(home, command)?.Words() : null)
            .OfType<string>();
        return
        [
            .. refusals.CountBy(reason => reason).Select(
                same => $"Nothing can be sent to {Reports.Words.Count(same.Value, "home")}, which the promise counts on. {same.Key}"),
        ];
    }
}
