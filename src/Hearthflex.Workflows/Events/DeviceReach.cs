using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Events;

/// <summary>Which of some homes cannot be sent a command, and how to say so.</summary>
internal sealed class DeviceReach
{
    public const string Limit = "devices";

    private readonly Dictionary<string, string> _refusals = [];

    public DeviceReach(IEnumerable<Home> homes, CommandAction action)
    {
        foreach (var home in homes)
        {
            if (Reach.Refusal(home, action) is { } refusal)
            {
                _refusals[home.Id] = refusal.Words();
            }
        }
    }

    public int Unreachable => _refusals.Count;

    /// <summary>One for each reason.</summary>
    public IEnumerable<string> Warnings => _refusals.GroupBy(refusal => refusal.Value, refusal => refusal.Key)
        .Select(same => $"Homes that cannot be reached are left out ({same.Count():N0}): {Import.Some([.. same])}. {same.Key}");

    public bool Reaches(string home) => !_refusals.ContainsKey(home);

    /// <summary>Null if every relay of these homes has been seen to end a block by itself, or is known not to.</summary>
    public static string? UnprovenTimers(IEnumerable<Home> homes) =>
        homes.Where(home => home is { Device.IsRelay: true, HasTimer: true, Timer: TimerProof.Unproven })
            .Select(home => home.Id).ToList() is { Count: > 0 } ids
            ? $"Relays whose timers are unproven may stay blocked if the server is lost ({ids.Count:N0}): {Import.Some(ids)}. "
                + "Enrol their homes again, which tests the timer."
            : null;

    /// <summary>The refusal, with what the devices have to do with it.</summary>
    public CannotMeetException Explain(CannotMeetException refusal) => new(Problem.Join(" ", [refusal.Problem, .. Warnings]))
    {
        Limit = refusal.Limit == "load" ? Limit : refusal.Limit,
        LargestTargetKw = refusal.LargestTargetKw,
        LowestReboundKw = refusal.LowestReboundKw,
    };
}
