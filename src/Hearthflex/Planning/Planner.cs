using Hearthflex.Comfort;
using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>Turns a request into a command for each home, or says which limit stands in the way.</summary>
internal sealed class Planner
{
    private readonly IReadOnlyList<ModelledHome> _homes;
    private readonly PlanRequest _request;
    private readonly Horizon _horizon;
    private readonly Pool _pool;
    private readonly Selector _selector;
    private readonly int _start, _end;

    /// <param name="events">The events already stored, which count against each home's limits.</param>
    public Planner(IReadOnlyList<ModelledHome> homes, PlanRequest request, IReadOnlyList<FlexEvent> events)
    {
        request.Check();
        var window = request.Event.Window;

        // By this long after a command nearly all homes have acted on it.
        var lead = (int)Math.Ceiling(Obedience.LeadDelay * request.Event.Obedience.Delay.TotalMinutes - 1e-9);
        var latestRelease = Duration.FromMinutes(Shaper.LongestMinutes + 120);
        var span = new Interval(window.Start - Duration.FromMinutes(lead + ResponseCurve.StepMinutes), window.End + latestRelease);
        _homes = homes;
        _request = request;
        _horizon = new Horizon(window, span);
        (_start, _end) = _horizon.WindowMinutes;
        _pool = Pool.Of(homes, request, events, _horizon, span);
        var minutes = (int)_horizon.Minute(span.End + FlexEvent.Recovery) + 2 * ResponseCurve.StepMinutes;
        _selector = new Selector(_pool.Candidates, request, _start - lead, (_start, _end), minutes);
    }

    /// <summary>The plan for exactly this request; null if it is out of reach, without working out why.</summary>
    public Plan? TryPlan()
    {
        if (Selected() is not { } draft)
        {
            return null;
        }

        var released = Released(draft);
        return KeepsLimit(released) ? Finish(draft, released) : null;
    }

    /// <exception cref="CannotMeetException">The target or the rebound limit is out of reach.</exception>
    public Plan Plan()
    {
        if (Selected() is not { } draft)
        {
            throw Refusals.Target(
                _request, _pool, _selector.Lasting.Count, _start, _end, LargestTargetKw(_selector.PromisedKw(_selector.Most())));
        }

        var released = Released(draft);
        if (KeepsLimit(released))
        {
            return Finish(draft, released);
        }

        var largestKw = LargestTargetKw(_request.TargetKw ?? _selector.PromisedKw(draft));
        if (_request.TargetKw is null && largestKw > 0 && _selector.For(largestKw) is { } smaller)
        {
            return Finish(smaller, Released(smaller));
        }

        throw Refusals.Rebound(_request, ReboundKw(released), largestKw);
    }

    private Draft? Selected() =>
        (_request.TargetKw is { } targetKw ? _selector.For(targetKw) : _selector.Most()) is { Blocks.Count: > 0 } draft ? draft : null;

    /// <summary>
    /// The largest target up to <paramref name="ceilingKw"/> that keeps the rebound limit, rounded down so that it can be asked
    /// for.
    /// </summary>
    private double LargestTargetKw(double ceilingKw)
    {
        static double Round(double kw) => Math.Floor(kw * 10) / 10;
        bool Works(double kw) => kw > 0 && _selector.For(kw) is { } draft && KeepsLimit(Released(draft));
        if (_request.MaxReboundKw is null || Works(Round(ceilingKw)))
        {
            return Round(ceilingKw);
        }

        var (low, high) = (0.0, ceilingKw);
        for (var halving = 0; halving < 7; halving++)
        {
            var middle = Round((low + high) / 2);
            (low, high) = Works(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }

    private bool KeepsLimit(Draft draft) => _request.MaxReboundKw is not { } limitKw || ReboundKw(draft) <= limitKw;

    private double ReboundKw(Draft draft) => Response(draft).ReboundPeakKw(_end, Horizon(draft)).Quantile(_request.Confidence);

    private ResponseCurve Response(Draft draft) => draft.Response((_end - _start) / 60.0);

    private int Horizon(Draft draft) => Math.Max(_end, draft.Blocks.Max(block => block.Until)) + (int)FlexEvent.Recovery.TotalMinutes;

    private Draft Released(Draft together)
    {
        if (_request.Release == Release.Staggered)
        {
            var staggered = together.Copy();
            foreach (var (index, _) in together.Blocks.Index().Where(block => block.Item.Until >= _end))
            {
                staggered.Release(index, _end + (int)(_request.ReboundDuration?.TotalMinutes ?? 45));
            }

            return staggered;
        }

        return _request.Release == Release.Shaped ? Shaped(together) : together;
    }

    /// <summary>The first of ever more intrusive shapes that is low enough or, failing that, the lowest.</summary>
    private Draft Shaped(Draft together)
    {
        // A flat rebound that nobody asked for is not worth long pauses. Three times the event is also how long it is spread over.
        var longestPause = _request.MaxReboundKw is null
            ? Math.Max(3 * (_end - _start), 2 * ApplianceLimits.LeastMinutes) : ApplianceLimits.Day;
        var shaper = new Shaper(together, _end, longestPause);
        var hours = _request.ReboundDuration?.TotalHours ?? Math.Clamp(3 * (_end - _start) / 60.0, 1, 3);
        var blockKw = shaper.DebtKwh / hours;
        double[] levelsKw = _request.MaxReboundKw is { } limitKw
            ? [0.8 * limitKw, 0.6 * limitKw, 0.45 * limitKw, 0.3 * limitKw, 0.7 * blockKw, blockKw, 1.6 * blockKw, 2.5 * blockKw]
            : [blockKw, 1.6 * blockKw, 2.5 * blockKw, 4 * blockKw];

        // With a limit the promised peak counts, noise and all. Without one it is the expected curve that should be flat.
        double PeakKw(Draft draft) =>
            _request.MaxReboundKw is null ? draft.ChangeKw().Skip(_end).Chunk(5).Max(step => step.Average()) : ReboundKw(draft);
        var best = (Draft: together, Kw: PeakKw(together));
        foreach (var levelKw in levelsKw.TakeWhile(_ => best.Kw > (_request.MaxReboundKw ?? 1.25 * blockKw)))
        {
            var draft = shaper.Shape(levelKw);
            var peakKw = PeakKw(draft);
            if (peakKw < best.Kw)
            {
                best = (draft, peakKw);
            }
        }

        return best.Draft;
    }

    private Plan Finish(Draft selected, Draft draft)
    {
        var used = draft.Blocks.Select(block => block.Home).ToHashSet();
        var open = _pool.Candidates.Count(candidate => candidate.IsAvailable(_horizon.Window));
        var counts = new HomeCounts(
            draft.Blocks.Where(block => !IsSpare(block)).DistinctBy(block => block.Home).Count(),
            overLimit: Math.Max(0, open - _selector.Lasting.Count - used.Except(_selector.Lasting.Select(block => block.Home)).Count()),
            unavailable: _pool.Identified - _pool.ControlHomes.Count - open,
            notIdentified: _homes.Count - _pool.Identified,
            extrapolated: used.Count(home => _pool.Candidates[home].Home.IsExtrapolated),
            thermal: draft.Blocks.Where(block => !IsSpare(block) && _pool.Candidates[block.Home].Home.Room is not null)
                .DistinctBy(block => block.Home).Count());
        var early = (_start - draft.Blocks.Min(block => block.From) + ResponseCurve.StepMinutes - 1) / ResponseCurve.StepMinutes;
        var forecast = Response(draft)
            .ToForecast(_horizon, _start - early * ResponseCurve.StepMinutes, Horizon(draft), counts, _horizon.TemperatureC(_homes));

        // No release acts inside the window, so the reduction stays the one that the homes were chosen for.
        forecast = forecast with { ReductionKw = Response(selected).ReductionKw(_start, _end), Model = _request.Event.Model };

        bool IsSpare(Block block) => block.From >= _end - ResponseCurve.StepMinutes && block.From > _start;
        var releases = draft.Blocks.Where(block => !IsSpare(block))
            .AggregateBy(
                block => block.Until, 0.0, (kw, block) => kw + _pool.Candidates[block.Home].Home.LoadKw(block.Until - 1) + 1e-9)
            .OrderBy(release => release.Key).ToList();
        var releasedKw = releases.Sum(release => release.Value);
        return new Plan(
            [
                .. draft.Blocks.OrderBy(block => block.From).Select(block =>
                    _pool.Candidates[block.Home].CommandFor(_horizon.Time(block.From), _horizon.Time(block.Until))),
            ],
            _pool.ControlHomes,
            forecast,
            Math.Max(0, forecast.ReductionKw.Quantile(1 - _request.Confidence)),
            forecast.ReboundPeakKw.Quantile(_request.Confidence),
            [.. releases.Select(release => new ReleaseShare(_horizon.Time(release.Key), release.Value / releasedKw))],
            draft.Blocks.Where(IsSpare).DistinctBy(block => block.Home).Count());
    }
}
