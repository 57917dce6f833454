using Hearthflex.Comfort;
using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>
/// Holds the rebound of a draft near a level: by when its homes are released and, where that is not enough, by pausing spare
/// homes.
/// </summary>
internal sealed class Shaper
{
    /// <summary>How long after the event spare homes may still be paused.</summary>
    public const int LongestMinutes = 240;

    /// <summary>A spare is paused no longer than the default contract allows, even if its own allows more.</summary>
    public const int LongestSpareMinutes = 120;

    private const int Step = ResponseCurve.StepMinutes;

    /// <summary>So many blocks give the shape of a response to within a few per cent.</summary>
    private const int SampleSize = 400;

    /// <summary>
    /// Shares of the level by which the load may pass it, or fall short. The gap keeps spares from switching to and fro.
    /// </summary>
    private const double Above = 0.02, Below = 0.05;

    /// <summary>A home that draws less is not worth disturbing.</summary>
    private const double LeastSpareKw = 0.05;

    private readonly Draft _together;
    private readonly int _end, _firstRelease, _longestPause, _lastPause;
    private readonly int[] _held;
    private readonly double[][] _responses;

    /// <param name="longestPause">No home is paused for longer in all, and none later than twice this after the end.</param>
    public Shaper(Draft together, int end, int longestPause)
    {
        together = together.Copy(longestPause);
        _together = together;
        _end = end;
        _longestPause = longestPause;
        _lastPause = end + Math.Min(LongestMinutes, 2 * longestPause);

        // Releases act late too, so the first may go out before the end without costing the event anything.
        _firstRelease = end - (int)(Obedience.ShortestDelay * together.Obedience.Delay.TotalMinutes);
        _held = [.. Enumerable.Range(0, together.Blocks.Count).Where(i => together.Blocks[i].Until >= end)
            .OrderBy(i => together.Blocks[i].Latest)];
        var lastRelease = _held.Length > 0 ? Math.Min(together.Blocks[_held[^1]].Latest, end + LongestMinutes) : end;
        _responses = [.. Enumerable.Range(0, (lastRelease - _firstRelease) / Step + 1)
            .Select(step => Response(_firstRelease + step * Step))];
    }

    /// <summary>The net energy that the homes win back after the event, were they all released at its end.</summary>
    public double DebtKwh => Math.Max(0, _together.ChangeKw().Skip(_end).Sum() / 60);

    public Draft Shape(double levelKw)
    {
        var draft = _together.Copy();
        var blockSteps = Math.Min(LongestMinutes, 60 * DebtKwh / Math.Max(1e-6, levelKw)) / Step;
        var steps = Enumerable.Range(0, _responses[0].Length).ToList();
        double[] wanted = [.. steps.Select(step => step < blockSteps ? levelKw : 0)];

        // The first step is half gone before any command acts, and what trails off after the block matters less.
        double[] weights = [.. steps.Select(step => step == 0 ? 0 : step < blockSteps ? 1 : 0.1)];
        Assign(draft, ReleaseShares.Fit(_responses, wanted, weights));
        PauseSpares(draft, levelKw);
        return draft;
    }

    /// <summary>
    /// The five-minute means from the end on if every held home were released at that minute, or at its limit if that comes
    /// first. Unlike one curve shifted in time, this counts that a home held longer owes more.
    /// </summary>
    private double[] Response(int release)
    {
        var response = new MeanResponse(_together.Minutes, _together.Obedience);
        var stride = (_together.Blocks.Count + SampleSize - 1) / SampleSize;
        for (var i = 0; i < _together.Blocks.Count; i += stride)
        {
            var block = _together.Blocks[i];
            var until = block.Until >= _end
                ? Math.Clamp(release, block.From + ApplianceLimits.LeastMinutes, block.Latest) : block.Until;
            response.Add(_together.Candidates[block.Home].Home, block.From, until, stride);
        }

        return [.. response.ChangeKw().Skip(_end).Chunk(Step).Select(minutes => minutes.Average())];
    }

    /// <summary>Turns shares of load into release times, giving the earliest to the homes that can wait least.</summary>
    private void Assign(Draft draft, double[] shares)
    {
        double LoadKw(int index) => draft.Candidates[draft.Blocks[index].Home].Home.LoadKw(_end) + 1e-6;
        var totalKw = _held.Sum(LoadKw);
        var releasedKw = 0.0;
        var step = 0;
        var dueShare = shares[0];
        foreach (var index in _held)
        {
            while ((releasedKw + LoadKw(index) / 2) / totalKw > dueShare && step + 1 < shares.Length)
            {
                dueShare += shares[++step];
            }

            draft.Release(index, _firstRelease + step * Step);
            releasedKw += LoadKw(index);
        }
    }

    /// <summary>
    /// Walks through the recovery, pausing homes while the load is above the level and releasing them once there is room.
    /// </summary>
    private void PauseSpares(Draft draft, double levelKw)
    {
        var paused = new Queue<int>();
        var next = 0;
        for (var minute = _firstRelease; minute < _lastPause || paused.Count > 0; minute += Step)
        {
            var excessKw = draft.PromptKw().AsSpan(minute, Step).ToArray().Average() - levelKw;

            // The walk resumes where it stopped, so every home has a turn before any has two.
            var untried = minute < _lastPause ? draft.Candidates.Length : 0;
            for (; untried > 0 && excessKw > Above * levelKw; untried--)
            {
                var home = next++ % draft.Candidates.Length;
                var allowed = Math.Min(LongestSpareMinutes, _longestPause - draft.PausedMinutes(home));
                var longest = Math.Min(allowed, draft.LongestBlock(home, minute));
                var loadKw = draft.Candidates[home].Home.LoadKw(minute + Step);
                if (longest >= 2 * ApplianceLimits.LeastMinutes && loadKw > LeastSpareKw)
                {
                    paused.Enqueue(draft.Add(new Block(home, minute, minute + longest, minute + longest)));
                    excessKw -= draft.Obedience.SuccessRate * loadKw;
                }
            }

            while (paused.TryPeek(out var index))
            {
                var block = draft.Blocks[index];
                if (block.Until > minute)
                {
                    var mayRelease = excessKw < -Below * levelKw && minute - block.From >= ApplianceLimits.LeastMinutes;
                    if (!mayRelease)
                    {
                        break;
                    }

                    excessKw += draft.Release(index, minute);
                }

                paused.Dequeue();
            }
        }
    }
}
