using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Events;

/// <summary>
/// Whether homes may be given some commands, beside those of the stored events. Whoever makes a proposal asks it to choose homes,
/// and the proposal asks it again of all its commands.
/// </summary>
internal sealed class Admission(Store store, bool ignoresDevices)
{
    public const string Limit = "contract";

    private readonly Dictionary<string, Home> _homes = store.Homes.All().ToDictionary(home => home.Id);
    private readonly HashSet<string> _steered = SteeredGroup.Homes(store);
    private readonly DateTimeZone _zone = store.Settings.ZoneOrUtc;
    private readonly ILookup<string, Command> _booked =
        store.Events.InEffect().SelectMany(other => other.Commands).ToLookup(command => command.Home);

    private bool? _hasDevices;

    /// <summary>Stands in for the level of every household.</summary>
    public Flexibility? Flexibility { get; init; }

    /// <summary>Until the first device is given, every event is a study of all homes.</summary>
    private bool HasDevices => _hasDevices ??= _homes.Values.Any(home => home.Device is not null);

    /// <summary>A building that is no home yet has the usual contract.</summary>
    public Home HomeOf(string id) => _homes.GetValueOrDefault(id) ?? new Home(id);

    public DeviceReach Reach(IEnumerable<string> homes, CommandAction action) =>
        new(HasDevices && !ignoresDevices ? homes.Select(HomeOf) : [], action);

    /// <summary>Whether the home is available then, and neither steered nor in another event or its recovery.</summary>
    public bool IsFree(string home, Interval span) => !_steered.Contains(home) && HomeOf(home).IsAvailable(span, _zone)
        && !_booked[home].Any(other => other.From < span.End && span.Start < other.Until + FlexEvent.Recovery);

    /// <param name="commands">All of one home.</param>
    /// <returns>Why the home may not take them; null if it may.</returns>
    public string? Refusal(IReadOnlyList<Command> commands)
    {
        var home = HomeOf(commands[0].Home);
        if (_steered.Contains(home.Id))
        {
            return OrderReason.Steered.Words();
        }

        var contract = new ComfortContract(home with { Flexibility = Flexibility ?? home.Flexibility }, _zone);
        var others = _booked[home.Id].ToList();
        foreach (var command in commands.OrderBy(command => command.From))
        {
            var unreachable = HasDevices && !ignoresDevices ? Planning.Reach.Refusal(home, command.Action) : null;
            if ((unreachable ?? contract.Refusal(command, others)) is { } reason)
            {
                return reason.Words();
            }

            others.Add(command);
        }

        return null;
    }

    /// <exception cref="CannotMeetException">Some home may not take its commands.</exception>
    public void Require(IEnumerable<Command> commands)
    {
        var refusals = commands.GroupBy(command => command.Home)
            .Select(ofHome => (Home: ofHome.Key, Why: Refusal([.. ofHome]))).Where(each => each.Why is not null)
            .GroupBy(each => each.Why, each => each.Home)
            .Select(same => $"These homes cannot take their commands: {Import.Some([.. same])}. {same.Key}").ToList();
        if (refusals.Count > 0)
        {
            throw new CannotMeetException(
                $"{string.Join(' ', refusals)} Leave them out, or choose another time.")
            { Limit = Limit };
        }
    }

    public IEnumerable<string> DeviceWarnings(IEnumerable<Command> commands)
    {
        if (ignoresDevices && HasDevices)
        {
            return ["This plan ignores the homes' devices, so it may promise what cannot be sent. Use it as a study only."];
        }

        var commanded = commands.Select(command => command.Home).Distinct().Order(StringComparer.Ordinal).Select(HomeOf);
        return DeviceReach.UnprovenTimers(commanded) is { } unproven ? [unproven] : [];
    }
}
