using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Identification;

namespace Hearthflex.Planning;

/// <summary>The homes that a plan may draw on, in the order in which it does, and those that it holds back.</summary>
internal sealed record Pool(Candidate[] Candidates, IReadOnlyList<string> ControlHomes, int Identified)
{
    public static Pool Of(
        IReadOnlyList<ModelledHome> homes, PlanRequest request, IReadOnlyList<FlexEvent> events, Horizon horizon, Interval span)
    {
        var window = request.Event.Window;
        var history = new EventHistory(events.Where(other => other.Status != EventStatus.Cancelled), horizon, span);
        ModelledHome[] identified = [.. homes.Where(home => home.Model.Status == HomeStatus.Identified)];
        var willing = Array.FindAll(identified, home => !home.Home.OptedOut);

        // Each start gets its own draw, so that one seed does not hold back the same homes for ever.
        Array.Sort([.. willing.Select(home => home.Home.Id)], willing, StringComparer.Ordinal);
        new Random(unchecked(request.Seed * 1_000_003 + (int)(window.Start.ToUnixTimeSeconds() / 60))).Shuffle(willing);

        bool CouldTakePart(ModelledHome home) =>
            home.Home.IsAvailable(window, home.Climate.Zone) && !history.Disturbed.Contains(home.Home.Id)
            && new ComfortContract(home.Home, home.Climate.Zone).LockRefusal(window) is null;
        var eligible = willing.Where(CouldTakePart).Select(home => home.Home.Id).ToList();
        var control = eligible.Take((int)Math.Round(request.ControlShare * eligible.Count)).ToHashSet();
        var rest = willing.Where(home => !control.Contains(home.Home.Id));
        if (request.Selection == Selection.Fair)
        {
            rest = rest.OrderBy(home => history.LastUsed.GetValueOrDefault(home.Home.Id, double.MinValue));
        }

        // Even a release that acts late must be in time for quiet hours.
        var lateMinutes = Obedience.LongestDelay * request.Event.Obedience.Delay.TotalMinutes;
        var candidates = Array.ConvertAll(horizon.Of([.. rest], request.Event.Flexibility), home => new Candidate(
            home, history.Pauses(home.Id), [.. Closed(home.Contract, horizon, span, lateMinutes), .. history.Taken(home.Id)]));
        return new Pool(candidates, [.. control.Order(StringComparer.Ordinal)], identified.Length);
    }

    private static IEnumerable<MinuteSpan> Closed(ComfortContract contract, Horizon horizon, Interval span, double lateMinutes) =>
        contract.ClosedAround(span).Select(period => new MinuteSpan(
            period.HasStart ? horizon.Minute(period.Start) - lateMinutes : double.MinValue,
            period.HasEnd ? horizon.Minute(period.End) : double.MaxValue));
}
