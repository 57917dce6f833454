namespace Hearthflex.Forecasting;

/// <summary>
/// The expected change of consumption from a set of blocks, minute by minute. A weight of −1 takes a block out again.
/// </summary>
internal sealed class MeanResponse(int minutes, Obedience obedience)
{
    private readonly Polyline _change = new(minutes);
    private readonly double _delay = obedience.Delay.TotalMinutes;

    public void Add(FlexibleHome home, double from, double until, double weight = 1)
    {
        AddShed(home, from, until, weight);
        AddRebound(home, from, until, weight);
    }

    public void AddShed(FlexibleHome home, double from, double until, double weight)
    {
        // Commands take effect late, so it is the load a little later that is shed.
        for (var minute = from + _delay; minute < until + _delay; minute = FlexibleHome.NextStep(minute))
        {
            var next = Math.Min(until + _delay, FlexibleHome.NextStep(minute));
            _change.AddLevel(minute - _delay, next - _delay, -weight * obedience.SuccessRate * home.LoadKw(minute));
        }
    }

    public Rebound AddRebound(FlexibleHome home, double from, double until, double weight)
    {
        var rebound = Rebound.After(home, from + _delay, until + _delay);
        double peakKw = weight * obedience.SuccessRate * rebound.PeakKw, dipKw = weight * obedience.SuccessRate * rebound.DipKw;
        var tailKw = weight * obedience.SuccessRate * rebound.TailKw;
        var faded = until + rebound.PlateauMinutes + rebound.FadeMinutes;
        _change.AddLevel(until, minutes, peakKw);
        _change.AddRamp(until + rebound.PlateauMinutes, rebound.FadeMinutes, tailKw - peakKw);
        _change.AddRamp(faded, rebound.TailMinutes, -tailKw);
        _change.AddRamp(faded, rebound.DipMinutes / 2, -dipKw);
        _change.AddRamp(faded + rebound.DipMinutes / 2, rebound.DipMinutes / 2, dipKw);
        return rebound;
    }

    /// <summary>
    /// The change as it would be if commands acted at once: what the commands of a minute lead to a delay later.
    /// </summary>
    public double[] PromptKw() => _change.Values();

    public double[] ChangeKw() => obedience.Delayed(PromptKw());
}
