using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>What an on/off appliance does during one reading.</summary>
internal enum RunState : byte
{
    Off,
    Starting,
    On,
    Stopping,
}

/// <summary>The runs that <see cref="RunTracker"/> found, timed in readings from the first.</summary>
internal sealed class Runs
{
    /// <summary>A heat pump draws up to this much more when it heats the tank than when it heats the rooms.</summary>
    private const float HotWaterFactor = 1.6f;

    /// <summary>300 litres by 35 K, at 5 kW of heat.</summary>
    private const double LongestHotWaterHours = 2.5;

    private readonly int _stepsPerHour;

    public Runs(RunState[] states, float[] drawKw, float[] meterKw, float[] powerKw, int stepsPerHour)
    {
        DrawKw = drawKw;
        PowerKw = powerKw;
        _stepsPerHour = stepsPerHour;
        var raised = new List<Range>();
        float Share(int i) => drawKw[i] / powerKw[i / stepsPerHour];
        for (var first = 0; first < states.Length; first++)
        {
            if (states[first] is RunState.Starting or RunState.On)
            {
                var last = first;
                while (last + 1 < states.Length && states[last] != RunState.Stopping
                    && states[last + 1] is RunState.On or RunState.Stopping)
                {
                    last++;
                }

                Spans.Add((
                    states[first] == RunState.Starting ? first + 1 - Share(first) : first,
                    states[last] == RunState.Stopping ? last + Share(last) : last + 1));
                if (RaiseToOwnLevel(states, meterKw, first, last))
                {
                    raised.Add(first..(last + 1));
                }

                first = last;
            }
        }

        // No tank takes this long. It is a car or a boiler, and what the appliance did beneath it is not known.
        var usual = Sample.Quantile([.. Spans.Select(run => (float)(run.Until - run.From))], 0.5);
        var longest = Math.Max(LongestHotWaterHours * stepsPerHour, 4 * usual);
        foreach (var run in raised.Where(run => run.End.Value - run.Start.Value > longest))
        {
            DrawKw.AsSpan(run).Fill(float.NaN);
        }
    }

    /// <summary>For each reading, the appliance's mean draw; NaN where the reading is missing.</summary>
    public float[] DrawKw { get; }

    /// <summary>For each hour, the running power that was looked for.</summary>
    public float[] PowerKw { get; }

    public List<(double From, double Until)> Spans { get; } = [];

    /// <summary>
    /// The electricity that takes the home across its thermostat's band: P / r_c in the terms of Müller and
    /// Jansen (2018), eq. 7. Null with too few whole cycles.
    /// </summary>
    public double? BandKwh()
    {
        var cycles = new List<float>();
        foreach (var (before, run) in Spans.Zip(Spans.Skip(1)))
        {
            double on = (run.Until - run.From) / _stepsPerHour, off = (run.From - before.Until) / _stepsPerHour;
            if (on > 0 && off is > 0 and < 12 && !DrawKw.AsSpan((int)before.Until..(int)run.From).Contains(float.NaN))
            {
                cycles.Add((float)(PowerKw[(int)Math.Min(run.From, DrawKw.Length - 1) / _stepsPerHour] * on * off / (on + off)));
            }
        }

        return cycles.Count < 10 ? null : Sample.Quantile([.. cycles], 0.5);
    }

    // A run that stands higher than usual from end to end is the appliance working harder, not a second load.
    private bool RaiseToOwnLevel(RunState[] states, float[] meterKw, int first, int last)
    {
        if (first == 0 || last + 1 == meterKw.Length || DrawKw[first - 1] != 0 || DrawKw[last + 1] != 0)
        {
            return false;
        }

        var restKw = Math.Max(meterKw[first - 1], meterKw[last + 1]);
        var powerKw = PowerKw[first / _stepsPerHour];
        var levelKw = HotWaterFactor * powerKw;
        for (var i = first; i <= last; i++)
        {
            levelKw = states[i] == RunState.On && i > first && i < last ? Math.Min(levelKw, meterKw[i] - restKw) : levelKw;
        }

        for (var i = first; i <= last && last - first > 1 && levelKw > 1.1f * powerKw; i++)
        {
            DrawKw[i] = Math.Max(DrawKw[i], Math.Min(levelKw, meterKw[i] - restKw));
        }

        return levelKw > 1.1f * powerKw;
    }
}
