using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Planning;

namespace Hearthflex.Learning;

/// <summary>
/// A past event on a grid of minutes, so that any model's curve for its commands can be laid beside what was measured.
/// </summary>
internal sealed class Replay
{
    private const int SampleSize = 600;

    private readonly Horizon _horizon;

    public Replay(PastEvent past)
    {
        Past = past;
        var span = new Interval(
            Instant.Min(past.Event.Window.Start, past.Commands.Min(command => command.From)) - Duration.FromHours(1),
            Instant.Max(past.Event.Window.End, past.Commands.Max(command => command.Until)) + FlexEvent.Recovery);
        _horizon = new Horizon(past.Event.Window, span);
        (Start, End) = _horizon.WindowMinutes;
        Minutes = (int)_horizon.Minute(span.End);
        Blocks =
            [.. past.Commands.CountBy(command => new MinuteSpan(_horizon.Minute(command.From), _horizon.Minute(command.Until)))];
        var kw = past.ChangeKw.Slice(span);
        Measured =
        [
            .. Enumerable.Range(0, kw.Count).Where(i => !float.IsNaN(kw[i]))
                .Select(i => ((int)_horizon.Minute(kw.TimeAt(i)), (int)_horizon.Minute(kw.TimeAt(i + 1)), (double)kw[i])),
        ];
    }

    public PastEvent Past { get; }

    public int Start { get; }

    public int End { get; }

    public int Minutes { get; }

    /// <summary>Each distinct block, and how many homes had it.</summary>
    public KeyValuePair<MinuteSpan, int>[] Blocks { get; }

    public (int From, int Until, double Kw)[] Measured { get; }

    /// <summary>The noise of one measured interval: that of the event's mean, which averages several.</summary>
    public double NoiseKw =>
        Math.Max(1e-3, Past.ReductionKw.Spread()) * Math.Sqrt(Math.Max(1, (End - Start) / Past.ChangeKw.Step.TotalMinutes));

    /// <summary>Whether most commanded homes have a model, so that models can be held against the measurement.</summary>
    public bool IsModelled =>
        Past.Homes.Count(home => home.Model.Status != HomeStatus.InsufficientData) > 0.8 * Past.Homes.Count
        && Past.Homes.All(home => home.Model.Status != HomeStatus.Identified || home.Climate.At(Past.Middle).IsKnown);

    public static double Mean(double[] minutes, int from, int until) => minutes.AsSpan(from..until).ToArray().Average();

    /// <summary>How many homes are blocked in each minute, once commands have taken effect.</summary>
    public double[] Blocked(Duration delay)
    {
        var line = new Polyline(Minutes);
        Array.ForEach(Blocks, block => line.AddLevel(block.Key.From, block.Key.Until, block.Value));
        return new Obedience(1, delay).Delayed(line.Values());
    }

    /// <summary>
    /// The change that the homes' own models expect, as <paramref name="adjust"/> corrects them. A large event is sampled.
    /// </summary>
    public double[] Modelled(Obedience obedience, Func<ModelledHome, ModelledHome> adjust, bool all = false)
    {
        var identified = Past.Homes.Where(home => home.Model.Status == HomeStatus.Identified).ToList();
        var stride = all ? 1 : Math.Max(1, identified.Count / SampleSize);
        var sample = identified.Where((_, i) => i % stride == 0).Select(adjust).ToList();
        var flexible = _horizon.Of(sample, null).ToDictionary(home => home.Id);
        var response = new MeanResponse(Minutes, obedience);
        foreach (var command in Past.Commands)
        {
            if (flexible.TryGetValue(command.Home, out var home))
            {
                response.Add(
                    home, _horizon.Minute(command.From), _horizon.Minute(command.Until), (double)identified.Count / sample.Count);
            }
        }

        return response.ChangeKw();
    }

    /// <summary>The share of the window that falls in each local hour.</summary>
    public double[] HourShares()
    {
        var shares = new double[24];
        for (var minute = Start; minute < End; minute++)
        {
            shares[_horizon.Time(minute).InZone(Past.Homes[0].Climate.Zone).Hour] += 1.0 / (End - Start);
        }

        return shares;
    }
}
