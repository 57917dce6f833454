using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Numerics;

namespace Hearthflex.Planning;

/// <summary>
/// Chooses the blocks that deliver the reduction. They end with the event, or earlier where a home's limit says so.
/// </summary>
internal sealed class Selector
{
    private const int Step = ResponseCurve.StepMinutes;

    /// <summary>If this share of the homes can bear the whole event, rotating the rest gains next to nothing.</summary>
    private const double NearlyAll = 0.95;

    /// <summary>A rotation may fall short of its aim by this share in a step, as homes come in whole kilowatts.</summary>
    private const double Shortfall = 0.05;

    /// <summary>
    /// Eight halvings find a rotation's aim to 0.4 %. Raising it towards a target seldom takes over three rounds.
    /// </summary>
    private const int Halvings = 8, MostRounds = 12;

    private readonly Candidate[] _candidates;
    private readonly PlanRequest _request;
    private readonly int _first, _start, _end, _minutes;

    /// <param name="first">When commands go out, ahead of the window by their delay.</param>
    public Selector(Candidate[] candidates, PlanRequest request, int first, (int Start, int End) window, int minutes)
    {
        _candidates = candidates;
        _request = request;
        _first = first;
        _start = window.Start;
        _end = window.End;
        _minutes = minutes;
        Lasting = [.. Enumerable.Range(0, candidates.Length).Select(WholeEvent).OfType<Block>()];
    }

    /// <summary>A block for each home that can bear the whole event, in the pool's order.</summary>
    public IReadOnlyList<Block> Lasting { get; }

    public double PromisedKw(Draft draft) =>
        Math.Max(0, draft.Response((_end - _start) / 60.0).ReductionKw(_start, _end).Quantile(1 - _request.Confidence));

    /// <summary>The most that the homes can give: all that last, or a rotation if that gives more.</summary>
    public Draft Most()
    {
        var all = Take(Lasting.Count);
        if (Lasting.Count > NearlyAll * _candidates.Length)
        {
            return all;
        }

        var loadKw = _candidates.Sum(candidate => candidate.Home.LoadKw(_start));
        var aimKw = Bisection.Bracket(0, loadKw, Halvings, kw => Rotate(kw) is not null).Low;
        var best = aimKw > 0 ? Rotate(aimKw) : null;
        return best is not null && PromisedKw(best) > PromisedKw(all) ? best : all;
    }

    /// <summary>About the fewest homes that meet the target with the request's confidence; null if none do.</summary>
    public Draft? For(double targetKw)
    {
        // The margin hardly changes with the number of homes, so each round closes nearly all of the gap.
        double SheddingKw(Block block) =>
            _request.Event.Obedience.SuccessRate * _candidates[block.Home].Home.LoadKwh(_start, _end) * 60 / (_end - _start);
        var count = 0;
        var gapKw = targetKw;
        while (count < Lasting.Count)
        {
            for (; count < Lasting.Count && gapKw > 0; count++)
            {
                gapKw -= SheddingKw(Lasting[count]);
            }

            var draft = Take(count);
            gapKw = targetKw - PromisedKw(draft);
            if (gapKw <= 0)
            {
                return draft;
            }
        }

        var aimKw = targetKw;
        for (var round = 0; round < MostRounds && Rotate(aimKw) is { } rotation; round++)
        {
            gapKw = targetKw - PromisedKw(rotation);
            if (gapKw <= 0)
            {
                return rotation;
            }

            // A little more than the gap, lest it be approached and never closed.
            aimKw += 1.1 * gapKw + 0.002 * targetKw;
        }

        var most = Most();
        return PromisedKw(most) >= targetKw ? most : null;
    }

    private Draft Take(int count)
    {
        var draft = new Draft(_candidates, _minutes, _request.Event.Obedience);
        foreach (var block in Lasting.Take(count))
        {
            draft.Add(block);
        }

        return draft;
    }

    // A home that can bear the event but not its early start as well starts a little later instead.
    private Block? WholeEvent(int home)
    {
        for (var from = _first; from <= _start; from++)
        {
            var longest = _candidates[home].LongestBlock(from);
            if (longest > 0 && from + longest >= _end)
            {
                return new Block(home, from, Math.Max(_end, from + ApplianceLimits.LeastMinutes), from + longest);
            }

            if (longest > 0 && _start + longest + 1 < _end)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// Holds the reduction at <paramref name="aimKw"/> by pausing fresh homes as others are released and rebound; null if they
    /// run out.
    /// </summary>
    private Draft? Rotate(double aimKw)
    {
        var draft = Take(0);
        for (var minute = _first; minute < _end - Step || minute == _first; minute += Step)
        {
            var shortKw = draft.PromptKw().AsSpan(minute, Math.Min(Step, _end - minute)).ToArray().Max() + aimKw;

            // Homes that can stay off to the end go first, as their rebound falls outside the event.
            foreach (var mustLast in (bool[])[true, false])
            {
                for (var home = 0; home < _candidates.Length && shortKw > 0; home++)
                {
                    var latest = minute + draft.LongestBlock(home, minute);
                    var loadKw = _candidates[home].Home.LoadKw(minute + Step);
                    if (latest > minute && loadKw > 0 && (latest >= _end || !mustLast))
                    {
                        var until = Math.Clamp(_end, minute + ApplianceLimits.LeastMinutes, latest);
                        draft.Add(new Block(home, minute, until, latest));
                        shortKw -= _request.Event.Obedience.SuccessRate * loadKw;
                    }
                }
            }

            if (shortKw > Shortfall * aimKw)
            {
                return null;
            }
        }

        return draft;
    }
}
