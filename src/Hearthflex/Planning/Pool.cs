using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Planning;

/// <summary>The homes that a plan may draw on, in the order in which it does, and those that it holds back.</summary>
internal sealed record Pool(Candidate[] Candidates, IReadOnlyList<string> ControlHomes, int Identified)
{
    public static Pool Of(
        IReadOnlyList<ModelledHome> homes, PlanRequest request, IReadOnlyList<FlexEvent> events, Horizon horizon, Interval span)
    {
        var window = request.Event.Window;
        var history = new History(events.Where(other => other.Status != EventStatus.Cancelled), horizon, span);
        ModelledHome[] identified = [.. homes.Where(home => home.Model.Status == HomeStatus.Identified)];
        var willing = Array.FindAll(identified, home => !home.Home.OptedOut);

        // Each start gets its own draw, so that one seed does not hold back the same homes for ever.
        Array.Sort([.. willing.Select(home => home.Home.Id)], willing, StringComparer.Ordinal);
        new Random(unchecked(request.Seed * 1_000_003 + (int)(window.Start.ToUnixTimeSeconds() / 60))).Shuffle(willing);

        bool CouldTakePart(ModelledHome home) =>
            home.Home.IsAvailable(window, home.Climate.Zone) && !history.Disturbed.Contains(home.Home.Id);
        var eligible = willing.Where(CouldTakePart).Select(home => home.Home.Id).ToList();
        var control = eligible.Take((int)Math.Round(request.ControlShare * eligible.Count)).ToHashSet();
        var rest = willing.Where(home => !control.Contains(home.Home.Id));
        if (request.Selection == Selection.Fair)
        {
            rest = rest.OrderBy(home => history.LastUsed.GetValueOrDefault(home.Home.Id, double.MinValue));
        }

        // Even a release that acts late must be in time for quiet hours.
        var lateMinutes = 1.6 * request.Event.Obedience.Delay.TotalMinutes;
        return new Pool(
            [
                .. horizon.Of([.. rest], request.Event.Flexibility).Select(home => new Candidate(
                    home, history.Blocks(home.Id), [.. Closed(home.Home, horizon, span, lateMinutes), .. history.HeldBack(home.Id)])),
            ],
            [.. control.Order(StringComparer.Ordinal)],
            identified.Length);
    }

    private static List<MinuteSpan> Closed(ModelledHome modelled, Horizon horizon, Interval span, double lateMinutes)
    {
        var home = modelled.Home;
        var closed = new List<MinuteSpan>();
        foreach (var quiet in home.QuietHours)
        {
            closed.AddRange(quiet.Around(span, modelled.Climate.Zone)
                .Select(period => new MinuteSpan(horizon.Minute(period.Start) - lateMinutes, horizon.Minute(period.End))));
        }

        if (home.DayOff is { } day)
        {
            closed.Add(new MinuteSpan(horizon.Minute(day.Start) - lateMinutes, horizon.Minute(day.End)));
        }

        if (home.EnrolledFrom is { } from)
        {
            closed.Add(new MinuteSpan(double.MinValue, horizon.Minute(from)));
        }

        if (home.EnrolledUntil is { } until)
        {
            closed.Add(new MinuteSpan(horizon.Minute(until) - lateMinutes, double.MaxValue));
        }

        return closed;
    }

    /// <summary>What the other events, earlier or later, mean for each home.</summary>
    private sealed class History
    {
        private readonly Dictionary<string, List<MinuteSpan>> _blocks = [], _heldBack = [];

        public History(IEnumerable<FlexEvent> events, Horizon horizon, Interval span)
        {
            var measuredHere = new Interval(horizon.Window.Start, horizon.Window.End + FlexEvent.Recovery);
            var near = new Interval(span.Start - Duration.FromHours(48), span.End + Duration.FromHours(24));
            foreach (var other in events)
            {
                foreach (var command in other.Commands)
                {
                    var period = new MinuteSpan(horizon.Minute(command.From), horizon.Minute(command.Until));
                    LastUsed[command.Home] =
                        Math.Max(horizon.Minute(other.Window.Start), LastUsed.GetValueOrDefault(command.Home, double.MinValue));
                    if (new Interval(command.From, command.Until).Overlaps(near))
                    {
                        Add(_blocks, command.Home, period);
                        if (other.Disturbance(command).Overlaps(measuredHere))
                        {
                            Disturbed.Add(command.Home);
                        }
                    }
                }

                // A control home proves nothing if it is blocked, or still recovering, while its event is measured.
                var measured = new Interval(other.Window.Start - FlexEvent.Recovery, other.Window.End + FlexEvent.Recovery);
                if (other.Status != EventStatus.Planned || !measured.Overlaps(span))
                {
                    continue;
                }

                foreach (var home in other.ControlHomes ?? [])
                {
                    Add(_heldBack, home, new MinuteSpan(horizon.Minute(measured.Start), horizon.Minute(measured.End)));
                }
            }
        }

        public Dictionary<string, double> LastUsed { get; } = [];

        public HashSet<string> Disturbed { get; } = [];

        public MinuteSpan[] Blocks(string home) => _blocks.GetValueOrDefault(home)?.ToArray() ?? [];

        public MinuteSpan[] HeldBack(string home) => _heldBack.GetValueOrDefault(home)?.ToArray() ?? [];

        private static void Add(Dictionary<string, List<MinuteSpan>> periods, string home, MinuteSpan period)
        {
            if (!periods.TryGetValue(home, out var own))
            {
                own = [];
                periods[home] = own;
            }

            own.Add(period);
        }
    }
}
