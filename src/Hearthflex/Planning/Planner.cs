using Hearthflex.Forecasting;
using Hearthflex.Numerics;

namespace Hearthflex.Planning;

/// <summary>Turns a request into a command for each home, or says which limit stands in the way.</summary>
internal sealed class Planner
{
    /// <summary>Finds a target to within 1 %.</summary>
    private const int Halvings = 7;

    /// <summary>ΔT of Müller and Jansen (2018), eq. 29, with which they halved the rebound's peak.</summary>
    private const int StaggerMinutes = 45;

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
        var latestRelease = Duration.FromMinutes(Shaper.LongestMinutes + Shaper.LongestSpareMinutes);
        var span =
            new Interval(window.Start - Duration.FromMinutes(lead + ResponseCurve.StepMinutes), window.End + latestRelease);
        _homes = homes;
        _request = request;
        _horizon = new Horizon(window, span);
        _start = _horizon.WindowMinutes.Start;
        _end = _horizon.WindowMinutes.End;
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

        return Round(Bisection.Bracket(0, ceilingKw, Halvings, kw => Works(Round(kw))).Low);
    }

    private bool KeepsLimit(Draft draft) => _request.MaxReboundKw is not { } limitKw || ReboundKw(draft) <= limitKw;

    private double ReboundKw(Draft draft) =>
        Response(draft).ReboundPeakKw(_end, RecoveredAt(draft)).Quantile(_request.Confidence);

    private ResponseCurve Response(Draft draft) => draft.Response((_end - _start) / 60.0);

    private int RecoveredAt(Draft draft) =>
        Math.Max(_end, draft.Blocks.Max(block => block.Until)) + (int)FlexEvent.Recovery.TotalMinutes;

    private Draft Released(Draft together)
    {
        if (_request.Release == Release.Staggered)
        {
            var staggered = together.Copy();
            foreach (var (index, _) in together.Blocks.Index().Where(block => block.Item.Until >= _end))
            {
                staggered.Release(index, _end + (int)(_request.ReboundDuration?.TotalMinutes ?? StaggerMinutes));
            }

            return staggered;
        }

        return _request.Release == Release.Shaped
            ? ReboundLevels.Lowest(together, _request, _start, _end, ReboundKw)
            : together;
    }

    private Plan Finish(Draft selected, Draft draft)
    {
        var shedding = draft.Blocks.Where(block => !IsSpare(block)).ToList();
        var earlySteps = Math.Ceiling((_start - draft.Blocks.Min(block => block.From)) / (double)ResponseCurve.StepMinutes);
        var curveStart = _start - (int)earlySteps * ResponseCurve.StepMinutes;
        var forecast = Response(draft)
            .ToForecast(_horizon, curveStart, RecoveredAt(draft), Counts(draft, shedding), _horizon.TemperatureC(_homes));

        // No release acts inside the window, so the reduction stays the one that the homes were chosen for.
        forecast = forecast with { ReductionKw = Response(selected).ReductionKw(_start, _end), Model = _request.Event.Model };
        var commands = draft.Blocks.OrderBy(block => block.From)
            .Select(block => HomeOf(block).PauseCommand(_horizon.Time(block.From), _horizon.Time(block.Until)));
        var promisedKw = Math.Max(0, forecast.ReductionKw.Quantile(1 - _request.Confidence));
        return new Plan(
            [.. commands],
            _pool.ControlHomes,
            forecast,
            promisedKw: _request.TargetKw is null ? Askable(promisedKw) : promisedKw,
            promisedReboundKw: forecast.ReboundPeakKw.Quantile(_request.Confidence),
            Releases(shedding),
            spareHomes: draft.Blocks.Where(IsSpare).DistinctBy(block => block.Home).Count());
    }

    /// <summary>The most that can be promised is cut to the decimals that JSON shows, so that it can be asked for.</summary>
    private static double Askable(double kw) => Math.Floor(kw * 1e4) / 1e4;

    private HomeCounts Counts(Draft draft, List<Block> shedding)
    {
        var included = shedding.Select(HomeOf).ToHashSet();
        var used = draft.Blocks.Select(HomeOf).ToHashSet();
        var open = _pool.Candidates.Count(candidate => candidate.IsAvailable(_horizon.Window));
        var able = used.Union(_selector.Lasting.Select(HomeOf)).Count();
        return new HomeCounts(
            included.Count,
            overLimit: Math.Max(0, open - able),
            unavailable: _pool.Identified - _pool.ControlHomes.Count - open,
            notIdentified: _homes.Count - _pool.Identified,
            extrapolated: used.Count(home => home.IsExtrapolated),
            thermal: included.Count(home => home.Fitted is not null));
    }

    private List<ReleaseShare> Releases(List<Block> shedding)
    {
        // A trace of load keeps the shares defined where no home draws any.
        var kwByMinute = shedding
            .AggregateBy(block => block.Until, 0.0, (kw, block) => kw + HomeOf(block).LoadKw(block.Until - 1) + 1e-9)
            .OrderBy(release => release.Key).ToList();
        var totalKw = kwByMinute.Sum(release => release.Value);
        return kwByMinute.ConvertAll(release => new ReleaseShare(_horizon.Time(release.Key), release.Value / totalKw));
    }

    private bool IsSpare(Block block) => block.From >= _end - ResponseCurve.StepMinutes && block.From > _start;

    private FlexibleHome HomeOf(Block block) => _pool.Candidates[block.Home].Home;
}
