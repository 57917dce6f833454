using Hearthflex.Comfort;
using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>One home's block while a plan is being made.</summary>
/// <param name="Home">The index of its candidate.</param>
/// <param name="Latest">The last minute at which the home's limits allow its release.</param>
internal readonly record struct Block(int Home, int From, int Until, int Latest);

/// <summary>Blocks that keep to their homes' limits, and their expected response. Times are minutes of the horizon.</summary>
internal sealed class Draft(Candidate[] candidates, int minutes, Obedience obedience)
{
    private readonly List<Block> _blocks = [];
    private readonly MeanResponse _response = new(minutes, obedience);

    // Each home's last block in this draft, and each block's predecessor; 0 for none, else the index + 1.
    private readonly int[] _last = new int[candidates.Length];
    private readonly List<int> _previous = [];

    public Candidate[] Candidates => candidates;

    public IReadOnlyList<Block> Blocks => _blocks;

    public Obedience Obedience => obedience;

    public int Minutes => minutes;

    public int LongestBlock(int home, int from)
    {
        List<MinuteSpan>? planned = null;
        for (var index = _last[home]; index > 0; index = _previous[index - 1])
        {
            var block = _blocks[index - 1];
            if (from < block.Until + (block.Until - block.From))
            {
                return 0;
            }

            (planned ??= []).Add(new MinuteSpan(block.From, block.Until));
        }

        return candidates[home].LongestBlock(from, planned);
    }

    public int PausedMinutes(int home)
    {
        var paused = 0;
        for (var index = _last[home]; index > 0; index = _previous[index - 1])
        {
            paused += _blocks[index - 1].Until - _blocks[index - 1].From;
        }

        return paused;
    }

    /// <summary>Adds a block that <see cref="LongestBlock"/> allowed, and gives its index.</summary>
    public int Add(Block block)
    {
        _blocks.Add(block);
        _previous.Add(_last[block.Home]);
        _response.Add(candidates[block.Home].Home, block.From, block.Until);
        _last[block.Home] = _blocks.Count;
        return _blocks.Count - 1;
    }

    /// <summary>Moves a home's last release as near to <paramref name="minute"/> as its limits allow.</summary>
    /// <returns>How far that lifts the fleet's load right after the release.</returns>
    public double Release(int index, int minute)
    {
        var block = _blocks[index];
        var home = candidates[block.Home].Home;
        _response.Add(home, block.From, block.Until, -1);
        block = block with { Until = Math.Clamp(minute, block.From + ApplianceLimits.LeastMinutes, block.Latest) };
        _blocks[index] = block;
        _response.AddShed(home, block.From, block.Until, 1);
        return obedience.SuccessRate * (home.LoadKw(block.Until) + _response.AddRebound(home, block.From, block.Until, 1).PeakKw);
    }

    /// <inheritdoc cref="MeanResponse.PromptKw"/>
    public double[] PromptKw() => _response.PromptKw();

    public double[] ChangeKw() => _response.ChangeKw();

    /// <param name="longestPause">No block of the copy can be lengthened beyond this.</param>
    public Draft Copy(int longestPause = ApplianceLimits.Day)
    {
        var copy = new Draft(candidates, minutes, obedience);
        foreach (var block in _blocks)
        {
            copy.Add(block with { Latest = Math.Clamp(block.From + longestPause, block.Until, block.Latest) });
        }

        return copy;
    }

    public ResponseCurve Response(double windowHours)
    {
        var response = new FleetResponse(minutes, obedience);
        _blocks.ForEach(block => response.Add(candidates[block.Home].Home, block.From, block.Until, windowHours));
        return response.Sum();
    }
}
